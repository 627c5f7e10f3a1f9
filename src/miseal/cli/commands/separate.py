"""`miseal separate`."""

from collections.abc import Callable, Iterator
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from miseal.base.defaults import DEFAULT_SEED, given
from miseal.base.errors import InputError
from miseal.base.settings import TEMPLATES
from miseal.cli import batch, model, options
from miseal.cli.help import GroupedCommand
from miseal.cli.inputs import Inputs, gather
from miseal.cli.saving import saver
from miseal.cli.sources import intake_of, prints_of
from miseal.cli.terminal import progress_bar, tell
from miseal.cohorts.member import Member, file_name
from miseal.io.files import head_of, is_image
from miseal.io.kinds import kind_of
from miseal.store.saving import Output

if TYPE_CHECKING:
    from miseal.api import Result

OUTPUTS = ("labels.csv", "summary.json", "posterior.nc", "overview.png")
TABLE, COHORT = "prints.csv", "cohort.json"
RESULTS = ("summary.json", "*/summary.json")
PATTERN = "A point pattern in place of prints (give --radii and --lambda-0 in its unit of length)"
_FOR_TEMPLATES = ("dpi", *TEMPLATES, "seed")
EXAMPLES = """
miseal separate scan.png --out result
miseal separate scan.png --minutiae marks.csv --label-prior none --out result
miseal separate scans --on-unusable skip --out results
miseal separate finger.iso --out result
miseal separate --points trees.csv --intensity trend.npy --radii 8 24 --out result
"""


class _Kept(NamedTuple):
    """What is still needed of a print once it is saved."""

    summary: dict[str, Any]
    for_pooling: Any


@click.command(cls=GroupedCommand, epilog=EXAMPLES)
@options.files(required=False)
@options.out_folder
@options.batch
@options.image
@options.marks
@options.region
@options.template
@options.model
@options.option(PATTERN, "--points", "FILE", "A table with the columns x and y.", type=options.PATH)
@options.option(
    PATTERN, "--intensity", "FILE",
    "How dense the necessary points are expected to be at each place (the trend): a grid (.npy or "
    "CSV) with NaN outside the window, or a table of x, y and the trend.",
    type=options.PATH,
)  # fmt: skip
@options.option(PATTERN, "--pixel-size", "LENGTH", "The side of a grid's cells.", "1", type=float)
@options.option(
    PATTERN, "--origin", "X Y", "The centre of a grid's first cell; y grows with its rows.", "0 0",
    type=(float, float),
)  # fmt: skip
@options.option(
    PATTERN,
    "--window",
    "FILE",
    "A table of the x and y of a polygon that bounds the pattern.",
    type=options.PATH,
)
def separate(
    files: tuple[Path, ...],
    out: Path,
    force: bool,
    on_unusable: str | None,
    jobs: int | None,
    minutiae: Path | None,
    roi: Path | None,
    points: Path | None,
    intensity: Path | None,
    **settings: Any,
) -> None:
    """Find which minutiae are necessary and which are characteristic.

    A minutia is necessary if the flow of the ridges forces it. The others are random, and so
    characteristic of the finger. Give images, templates, folders of them, or a sample sheet.

    Two models answer. The paper's model uses the minutiae's places, and needs the image. The signed
    model also uses their directions, and works on a template too.

    For one print, DIR gets labels.csv (each minutia's probabilities), summary.json, posterior.nc
    and overview.png. For several, each print gets these in DIR/<name>/, DIR/prints.csv has a row
    for each, and DIR/cohort.json has the share of random minutiae in all of them.
    """
    typed = model.take_model(settings)
    place = given(**{name: settings.pop(name) for name in ("pixel_size", "origin", "window")})
    for_prints = given(roi=roi, minutiae=minutiae, **settings)
    if not files:
        if not (points and intensity and "radii" in typed):
            raise click.UsageError(
                "Give an image or a template, or else all of --points, --intensity and --radii."
            )
        _refuse(for_prints, "a print, and not to --points")
        with Output(out, force, [points, intensity, place.get("window", points)]) as output:
            _separate_pattern(points, intensity, typed, place, output, jobs)
        return

    if points or intensity:
        raise click.UsageError("Give either prints or --points with --intensity, not both.")
    _refuse(place, "--points, and not to a print")
    model.check_radii(typed)
    inputs = gather(files, settings, templates=True, roi=roi, minutiae=minutiae)
    if all(_is_template(member, settings) for member in inputs.members):
        needing = {name: 1 for name in for_prints | typed if name not in _FOR_TEMPLATES}
        _refuse(needing, f"an image, and {inputs.members[0].image} is not one")
    with Output(out, force, inputs.files) as output:
        _separate_prints(inputs, output, settings, typed, jobs, on_unusable)


def _refuse(typed: dict[str, Any], meant_for: str) -> None:
    for name in typed:
        raise click.UsageError(f"--{name.replace('_', '-')} applies to {meant_for}.")


def _is_template(member: Member, settings: dict[str, Any]) -> bool:
    """What is missing, or of a kind that is not read, gets the image reader's message."""
    kind = kind_of(head_of(member.image))
    readable = member.image.is_file() and not (kind and kind.cure)
    return readable and not is_image(member.image, member.size or settings["size"])


def _separate_pattern(
    points: Path,
    intensity: Path,
    typed: dict[str, Any],
    place: dict[str, Any],
    output: Output,
    jobs: int | None,
) -> None:
    from miseal import api
    from miseal.pipeline.wording import answer_lines

    output.expect(OUTPUTS)
    with saver(jobs) as save, progress_bar("Sampling") as progress:
        result = api.separate(points, intensity, progress=progress, **model.keywords(typed | place))
        save(result, stage := output.stage())
    written = output.land(stage)
    tell(model.notes(result.summary, typed), result.summary["warnings"])
    batch.name_others(output, RESULTS, written)
    click.echo("\n".join([*answer_lines(result.summary), f"Wrote {output.folder}"]))


def _separate_prints(
    inputs: Inputs,
    output: Output,
    settings: dict[str, Any],
    typed: dict[str, Any],
    jobs: int | None,
    on_unusable: str | None,
) -> None:
    """One print is a batch of one, whose files go straight into the folder."""
    from miseal.pipeline.wording import answer_lines

    several, summing_up = inputs.several, (TABLE, COHORT) if inputs.several else ()
    folders = [f"{file_name(one.name)}/" for one in inputs.members] if several else [""]
    if several:
        output.hold()
    output.expect([*summing_up, *(folder + name for folder in folders for name in OUTPUTS)])
    work = partial(_write, settings, typed, several, 1 if several else jobs)
    outcomes = batch.write(
        work, inputs, "Separating", jobs, on_unusable, output, RESULTS, summing_up
    )
    if several:
        lines = _sum_up(outcomes, output, given(**settings) | typed)
    else:
        lines = [*answer_lines(outcomes[0].value.summary), f"Wrote {output.folder}"]
    click.echo("\n".join(filter(None, lines)))


def _write(
    settings: dict[str, Any],
    typed: dict[str, Any],
    several: bool,
    cores_a_print: int | None,
    folder: Path,
    member: Member,
    refuse: batch.Refuse,
) -> Iterator[batch.Outcome]:
    from miseal.pipeline.signed.cohort import member_of

    bar = nullcontext(None) if several else progress_bar("Sampling")
    with saver(cores_a_print) as save, bar as progress:
        for result in _results(member, settings, typed, refuse, progress):
            summary = result.summary
            save(result, folder / file_name(summary["name"]) if several else folder)
            kept = _Kept(summary, member_of(result._separation) if several else None)
            yield batch.Outcome(
                summary["name"], model.notes(summary, typed), summary["warnings"], kept
            )


def _results(
    member: Member,
    settings: dict[str, Any],
    typed: dict[str, Any],
    refuse: batch.Refuse,
    progress: Callable[[int, int], None] | None,
) -> Iterator["Result"]:
    from miseal import api
    from miseal.pipeline.answer import answer_template
    from miseal.reading.record import read_template

    if _is_template(member, settings):
        template = read_template(member.name, member.image, intake_of(member, settings))
        yield api.Result(answer_template(template, typed.get("seed", DEFAULT_SEED)), None)
        return
    for analysed in prints_of(member, settings, refuse):
        try:
            result = api.Print(analysed).separate(progress=progress, **model.keywords(typed))
        except InputError as error:
            refuse(analysed.name, InputError(f"{member.image}: {error}"))
        else:
            yield result


def _sum_up(outcomes: list[batch.Outcome], output: Output, chosen: dict[str, Any]) -> list[str]:
    """Write the table of the prints and their pooled share, and give the lines to be printed."""
    import pandas as pd

    from miseal.io.tables import write_table
    from miseal.pipeline.signed.cohort import cohort_summary, pooled_line
    from miseal.pipeline.wording import headline, summary_row
    from miseal.store.documents import write_document

    done = batch.usable(outcomes)
    rows = [
        {"name": each.name, "usable": not each.reason}
        | ({} if each.reason else summary_row(each.value.summary))
        for each in outcomes
    ]
    table = pd.DataFrame(rows, dtype=object).assign(reason=[each.reason for each in outcomes])
    cohort = cohort_summary(
        [one.value.for_pooling for one in done], **given(seed=chosen.get("seed"))
    )
    write_table((stage := output.stage()) / TABLE, table)
    write_document(
        stage / COHORT, cohort | {"settings": chosen, "from_other_runs": output.left_over}
    )
    output.land(stage)
    return [
        *(headline(each.value.summary) for each in done),
        pooled_line(cohort),
        f"Wrote {len(done)} print(s) to {output.folder}, with {TABLE} and {COHORT}",
    ]
