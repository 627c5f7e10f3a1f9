"""`miseal weigh`."""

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

REFERENCE, SEARCH = "The same for the reference", "Search"
EXAMPLES = """
miseal weigh fragment.png print.wsq --out weight
miseal weigh mark.png print.iso --minutiae mark.csv --dpi 1000 --max-turn 45 --no-mirror
miseal weigh case.an2 case.an2
"""
COMMON = {
    "--out": "Write weight.json, pairs.csv, pairs.png, pairs.html.",
    "--minutiae": "Use your own minutiae for the probe.",
    "--dpi": "The probe's resolution, if its file does not say.",
    "--max-turn": "How far the probe may be turned. By default, 180.",
    "--no-mirror": "Do not try the probe's mirror image.",
}
narrowing = options.together(
    options.declared(SEARCH, "max_turn", among=declared.WEIGHING),
    options.option(SEARCH, "--no-mirror", "", "Do not try the mirror image.", is_flag=True),
)


@click.command(cls=BriefCommand, epilog=EXAMPLES, common=COMMON)
@click.argument("probe", type=options.PATH)
@click.argument("reference", type=options.PATH)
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
def weigh(probe: Path, reference: Path, out: Path | None, force: bool, **typed: Any) -> None:
    """Weigh a probe against a print: same finger, or another?

    Each is an image, a template or a table. Gives a log10 likelihood ratio, and writes
    weight.json, pairs.csv, pairs.png and pairs.html. The ratio is validated on plain impressions
    and pieces of them, not on latents from a scene, and is not for casework.
    """
    from miseal.api import weighing

    settings = given(**typed)
    for prefix, path in (("", probe), ("reference_", reference)):
        for name in ("minutiae", "roi"):
            if (folder := settings.get(prefix + name)) and folder.is_dir():
                settings[prefix + name] = getattr(_member(path, name, folder), name)
    if out is not None:
        with Output(out, force, [probe, reference]) as output:
            output.expect(weighing.FILES)
    found = weighing.weigh(probe, reference, mirror=not settings.pop("no_mirror"), **settings)
    tell(found.summary["notes"], found.summary["warnings"])
    if out is not None:
        from miseal.viewer.commands import shell_weighing

        found._commands = partial(
            shell_weighing, probe=probe, reference=reference, out=out, **typed
        )
        found.save(out, force)
    bound = f" (bounded; the score is {found.score:.1f})" * found.summary["bounded"]
    click.echo(f"log10 likelihood ratio: {found.log10_lr:.1f}{bound}\n{found.summary['sentence']}")
    if out is not None:
        click.echo(f"Wrote {out}: see {out / weighing.PAGE}")


def _member(path: Path, name: str, folder: Path) -> Any:
    from miseal.cli.inputs import gather

    chosen: dict[str, Any] = {name: folder}
    return gather([path], {"size": None, "print": None}, templates=True, **chosen).members[0]
