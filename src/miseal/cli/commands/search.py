"""`miseal search`."""

from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

import click

from miseal.base.defaults import given
from miseal.base.errors import InputError
from miseal.base.settings import WEIGHING
from miseal.cli import batch, options
from miseal.cli.commands.weigh import SEARCH, narrowing
from miseal.cli.help import GroupedCommand
from miseal.cli.inputs import gather
from miseal.cli.terminal import tell
from miseal.cohorts.member import Member, key_of
from miseal.store.ownership import checksum
from miseal.store.saving import Output, saving_file

if TYPE_CHECKING:
    from pandas import DataFrame

    from miseal.matching.ratio.calibration import Calibration
    from miseal.pipeline.weighing.ranking import Ranking
    from miseal.pipeline.weighing.scoring import Search
    from miseal.reading.side import Side

INDEX, MOST_PAGES = "index.html", 10
EXAMPLES = """
miseal search fragment.png --gallery gallery --out ranking.csv --pages candidates
miseal search probes --gallery scans --by-finger --top all --out ranking.csv
"""


@click.command(cls=GroupedCommand, epilog=EXAMPLES)
@options.files()
@options.option(
    options.FILES, "--gallery", "GALLERY", "What miseal gallery wrote, or a folder of prints.",
    type=options.PATH, required=True,
)  # fmt: skip
@options.option(options.FILES, "--out", "FILE", "A CSV file.", "standard output", type=options.PATH)
@options.option(
    options.FILES, "--pages", "DIR",
    "A folder in which to write a list of the candidates, and a web page for each of a probe's "
    f"{MOST_PAGES} best candidates.",
    type=options.PATH,
)  # fmt: skip
@options.force
@options.batch
@options.declared(SEARCH, "top", among=WEIGHING)
@options.option(
    SEARCH, "--by-finger", "", "Rank fingers, each with one ratio from all its impressions.",
    is_flag=True,
)  # fmt: skip
@narrowing
@options.image
@options.marks
@options.region
@options.template
def search(
    files: tuple[Path, ...],
    gallery: Path,
    out: Path | None,
    pages: Path | None,
    force: bool,
    on_unusable: str | None,
    jobs: int | None,
    top: str | None,
    by_finger: bool,
    calibration: Path | None,
    max_turn: float | None,
    no_mirror: bool,
    no_ridges: bool,
    roi: Path | None,
    minutiae: Path | None,
    **settings: Any,
) -> None:
    """Rank a gallery's references for each probe.

    A probe is a print in question, and a gallery is a collection of known prints, the references.
    Each candidate has the likelihood ratio of miseal weigh, and the number of unrelated fingers
    that would be expected to score as high in a gallery of this size. The options for reading
    images and minutiae apply to the probes.
    """
    inputs = gather(files, settings, templates=True, roi=roi, minutiae=minutiae)

    import pandas as pd

    from miseal.api.calibration import resolve_calibration
    from miseal.api.galleries import check_first_candidate, fingers_in
    from miseal.cli.enrolling import GalleryEditor
    from miseal.io.tables import table_text, write_table
    from miseal.pipeline.weighing import scoring, sentences
    from miseal.pipeline.weighing.galleries import load_gallery
    from miseal.pipeline.weighing.pieces import read_sides_or_piece
    from miseal.pipeline.weighing.ranking import rank_gallery
    from miseal.reading.intake import Intake
    from miseal.store.gallery import file_of, is_gallery

    narrowed = scoring.Search(
        **given(max_turn=max_turn), mirror=not no_mirror, ridges=not no_ridges
    )
    fit = resolve_calibration(calibration)
    if not gallery.exists():
        raise InputError(f"{gallery}: there is no such gallery or folder. Check the path.")
    with ExitStack() as stack:
        plain = dict.fromkeys(settings)
        prints = None if is_gallery(gallery) else gather([gallery], plain, templates=True)
        read = [*inputs.files, calibration, *(prints.files if prints else [file_of(gallery)])]
        file = out and stack.enter_context(saving_file(out, force, read))
        output = stack.enter_context(Output(pages, force, read)) if pages else None
        if output:
            output.expect([INDEX])
        stage = output.stage() if output else None
        if prints:
            gallery = Path(stack.enter_context(TemporaryDirectory()))
            with GalleryEditor(gallery) as editor:
                editor.add(prints, plain, jobs)
        references = load_gallery(gallery)
        fingers, method = fingers_in(references) if by_finger else (None, "")
        tell([*references.notes, *filter(None, [method])])

        def rank(member: Member, refuse: batch.Refuse) -> Iterator[batch.Outcome]:
            reading, count = settings | member.settings, top or WEIGHING["top"].default
            flags = reading | {
                "probe": member.image,
                "roi": member.roi,
                "minutiae": member.minutiae,
            }
            flags |= {
                "max_turn": max_turn,
                "no_mirror": no_mirror,
                "no_ridges": no_ridges,
                "calibration": calibration,
            }
            own = member.image, member.roi, member.minutiae
            for side in read_sides_or_piece(member.name, *own, Intake(**reading), refuse):
                ranking = rank_gallery(side, references, narrowed, fit, count, jobs, fingers)
                ranking = check_first_candidate(ranking, side, narrowed)
                names = (
                    _write_pages(stage, side, ranking, gallery, narrowed, fit, flags)
                    if stage
                    else []
                )
                warnings = [*side.warnings, *_warnings(ranking, member.image)]
                yield batch.Outcome(side.name, side.notes, warnings, (ranking, names))

        # One probe after another, each on all cores, so that they share the gallery's memory.
        outcomes = batch.usable(batch.run(rank, inputs, "Searching", 1, on_unusable))
        rankings, page_names = zip(*(one.value for one in outcomes), strict=True)
        ranked = pd.concat([one.table for one in rankings], ignore_index=True)
        if output and stage:
            from miseal.viewer.candidates import candidates_page
            from miseal.viewer.page import Page

            listing = candidates_page(ranked, [name for names in page_names for name in names])
            Page(listing).save(stage / INDEX)
            batch.name_others(output, ["*.html"], output.land(stage))
        if file:
            write_table(file, ranked)
    say = partial(click.echo, err=out is None)
    if out is None:
        click.echo(table_text(pd.concat(map(_for_the_terminal, rankings))), nl=False)
    for ranking in rankings[:MOST_PAGES]:
        say(_first_candidate(ranking, "fingers" if by_finger else "references"))
    say(f"Calibration: {fit.source['name']}. {sentences.LIMITS}")
    if written := [str(path) for path in (out, pages and pages / INDEX) if path]:
        say(f"Wrote {' and '.join(written)}")


def _warnings(ranking: "Ranking", probe: Path) -> Iterator[str]:
    """What must not be overlooked in the table."""
    from miseal.cohorts.enrolment import is_file_of, is_missing
    from miseal.pipeline.weighing.sentences import ITSELF, SAME_GREYS, SAME_PLACE

    sha256 = checksum(probe)
    rows = zip(ranking.table.itertuples(), ranking.best_prints.itertuples(), strict=True)
    for row, best in rows:
        if ITSELF in row.warnings:
            yield f"The candidate {best.name} is the probe itself. {ITSELF}"
        elif is_file_of(best.enrolment, probe, sha256) and row.log10_lr > 0:
            yield f"The candidate {best.name} comes from the probe's own file."
        else:
            doubts = (text for text in (SAME_GREYS, SAME_PLACE) if text in row.warnings)
            yield from (f"The candidate {best.name}: {text}" for text in doubts)
        if row.rank == 1 and row.log10_lr > 0 and is_missing(best.enrolment):
            yield (
                f"The file of the first candidate, {best.enrolment.image}, is gone. Give miseal "
                "gallery its new place, or remove the print with --prune."
            )


def _for_the_terminal(ranking: "Ranking") -> "DataFrame":
    """Without any evidence, the candidates' order would be only that of their names."""
    if ranking.has_evidence:
        return ranking.table.astype(object)
    table = ranking.table[:1].astype(object)
    table[table.columns.intersection(["reference", "rank", "impressions", "best_impression"])] = (
        None
    )
    return table


def _first_candidate(ranking: "Ranking", candidates: str) -> str:
    from miseal.pipeline.weighing import sentences

    row = ranking.table.iloc[0].to_dict()
    text = sentences.first_candidate(row, ranking.n_candidates)
    if row["log10_lr"] <= 0:
        text = text.removesuffix("references.") + f"{candidates}."
    return text if ranking.has_evidence else f"{text} {row['warnings']}"


def _write_pages(
    folder: Path,
    probe: "Side",
    ranking: "Ranking",
    gallery: Path,
    narrowed: "Search",
    calibration: "Calibration",
    flags: dict[str, Any],
) -> list[str | None]:
    """The name of each row's page, if it has one."""
    from miseal.api.galleries import stored_reference
    from miseal.api.sides import describe_inputs
    from miseal.pipeline.weighing.answer import Adjustment, weigh_sides
    from miseal.pipeline.weighing.several import OTHER_PRINTS, several_impressions, several_prints
    from miseal.viewer.candidates import Candidate
    from miseal.viewer.commands import shell_weighing
    from miseal.viewer.comparison import comparison_page
    from miseal.viewer.page import Page

    table, files = (
        ranking.table,
        {"image": flags["probe"], **given(roi=flags["roi"], minutiae=flags["minutiae"])},
    )
    own_inputs = describe_inputs("probe", files, probe)
    ranks = table["rank"][: MOST_PAGES if ranking.has_evidence else 0]
    names = [f"{key_of(probe.name)}-{rank}.html" for rank in ranks]
    for k, (name, best) in enumerate(zip(names, ranking.best_prints.itertuples(), strict=False)):
        stored = stored_reference(gallery, best.name, best.part)
        adjustment = Adjustment(best.adjustment, OTHER_PRINTS) if best.adjustment else None
        weighing = weigh_sides(
            probe, stored.side, narrowed, stored.encoded, calibration, adjustment
        )
        summary, enrolment = weighing.summary, stored.enrolment
        summary["inputs"] = own_inputs + describe_inputs(
            "reference", enrolment.files, stored.side, enrolment.checksums
        )
        summary["warnings"] += [several_prints(best.part, best.n_parts)] * (best.n_parts > 1)
        if "impressions" in table and (count := table["impressions"].iloc[k]) > 1:
            summary["warnings"].append(several_impressions(best.name, count))
        theirs = {f"reference_{key}": value for key, value in stored.reading.items()}
        image = theirs.pop("reference_image", None)
        commands = shell_weighing(weighing, reference=image, **flags, **theirs)
        previous, _, following = [None, *names, None][k : k + 3]
        links = given(previous=previous, index=INDEX, next=following)
        candidate = Candidate(k + 1, ranking.n_candidates, table["expected_strangers"].iloc[k])
        Page(comparison_page(weighing, commands, links, candidate)).save(folder / name)
    return [*names, *[None] * (len(table) - len(names))]
