"""`miseal weigh`."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import click

from miseal.base import settings as declared
from miseal.base.defaults import given
from miseal.cli import options
from miseal.cli.help import BriefCommand
from miseal.cli.terminal import tell
from miseal.store.saving import Output

REFERENCE, SEARCH = "The same for the references", "The ratio"
EXAMPLES = """
miseal weigh fragment.png print.wsq --out weight
miseal weigh fragment.png thumb_1.png thumb_2.png thumb_3.png
miseal weigh mark.png print.iso --minutiae mark.csv --dpi 1000 --max-turn 45 --no-mirror
miseal weigh case.an2 case.an2
"""
COMMON = {
    "--out": "Write the result, the paired minutiae and a web page to this folder.",
    "--minutiae": "Use your own minutiae for the probe.",
    "--dpi": "The probe's resolution, if its file does not say.",
    "--max-turn": "How far the probe may be turned. By default, 180.",
    "--no-mirror": "Do not try the probe's mirror image.",
    "--no-ridges": "Weigh the minutiae alone.",
    "--calibration": "Use your own calibration, from miseal calibrate.",
}
narrowing = options.together(
    options.declared(SEARCH, "max_turn", among=declared.WEIGHING),
    options.option(SEARCH, "--no-mirror", "", "Do not try the mirror image.", is_flag=True),
    options.option(SEARCH, "--no-ridges", "", "Weigh the minutiae alone.", is_flag=True),
    options.option(
        SEARCH, "--calibration", "FILE", "What miseal calibrate wrote.", "the shipped one",
        type=options.PATH,
    ),
)  # fmt: skip


@click.command(cls=BriefCommand, epilog=EXAMPLES, common=COMMON)
@click.argument("probe", type=options.PATH)
@click.argument("references", type=options.PATH, nargs=-1, required=True, metavar="REFERENCE...")
@options.option(options.FILES, "--out", "DIR", "The folder to write to.", "none", type=options.PATH)
@options.force
@narrowing
@options.image
@options.marks
@options.region
@options.template
@options.option(REFERENCE, "--reference-minutiae", "PATH", "Marked minutiae.", type=options.PATH)
@options.option(REFERENCE, "--reference-roi", "PATH", "A mask of the region.", type=options.PATH)
@options.declared(
    REFERENCE, *declared.IMAGES, *declared.REGIONS, *declared.TEMPLATES, prefix="reference"
)
def weigh(
    probe: Path,
    references: tuple[Path, ...],
    out: Path | None,
    force: bool,
    max_turn: float | None,
    no_mirror: bool,
    no_ridges: bool,
    calibration: Path | None,
    **typed: Any,
) -> None:
    """Compare two prints: are they of the same finger?

    PROBE is the print in question, and REFERENCE a known one. Each is an image or a file of
    minutiae. The answer is a log10 likelihood ratio, and is not for casework. Several references
    are taken as impressions of one finger.

    With --out, it writes weight.json, pairs.csv, pairs.png and pairs.html. If a reference's file
    holds several prints, all are tried. If one ANSI/NIST file holds both a latent and its known
    print, name it twice. The ratio is validated on fingers pressed flat, not on prints left at a
    crime scene.
    """
    from miseal.api import weighing as api
    from miseal.api.sides import settings_of_pair, weigh_sources
    from miseal.pipeline.weighing.scoring import Search

    search, settings = (
        Search(**given(max_turn=max_turn), mirror=not no_mirror, ridges=not no_ridges),
        given(**typed),
    )
    for prefix, paths in (("", [probe]), ("reference_", references)):
        for name in ("minutiae", "roi"):
            if (folder := settings.get(prefix + name)) and folder.is_dir():
                files = _companions(paths, name, folder)
                settings[prefix + name] = files if len(files) > 1 else files[0]
    if out is not None:
        with Output(out, force, [probe, *references, calibration]) as output:
            output.expect(api.FILES)
    weighing, shown, read = weigh_sources(probe, references, search, calibration, settings)
    summary = weighing.summary
    tell(summary["notes"], summary["warnings"])
    if out is not None:
        from miseal.viewer.commands import shell_weighing

        flags = (
            typed if len(references) == 1 else settings_of_pair(settings, shown, len(references))
        )
        flags |= {
            "max_turn": max_turn,
            "no_mirror": no_mirror,
            "no_ridges": no_ridges,
            "calibration": calibration,
        }
        commands = partial(shell_weighing, weighing, probe, references[shown], out=out, **flags)
        api.Weight(weighing, commands, read).save(out, force)
    bound = f" (bounded; the score is {summary['score']:.1f})" * summary["bounded"]
    click.echo(f"log10 likelihood ratio: {summary['log10_lr']:z.1f}{bound}\n{summary['sentence']}")
    if each := [f"{one['name']} {one['log10_lr']:z.1f}" for one in summary.get("references", ())]:
        click.echo(f"Each impression alone gives: {', '.join(each)}")
    click.echo(f"Calibration: {summary['calibration']['name']}")
    if out is not None:
        click.echo(f"Wrote {out}: see {out / api.PAGE}")


def _companions(paths: Sequence[Path], name: str, folder: Path) -> list[Path | None]:
    """For each of the files, its `minutiae` or its `roi` in the folder, if it has any."""
    from miseal.cli.inputs import gather

    chosen: dict[str, Any] = {name: folder}
    distinct, plain = list(dict.fromkeys(paths)), {"size": None, "print": None}
    files = {
        one.image: getattr(one, name)
        for one in gather(distinct, plain, templates=True, **chosen).members
    }
    return [files.get(path) for path in paths]
