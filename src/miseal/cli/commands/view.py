"""`miseal view`."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import click

from miseal.cli import batch, model, options
from miseal.cli.help import GroupedCommand
from miseal.cli.inputs import gather
from miseal.cli.sources import prints_of
from miseal.cohorts.member import Member, file_name
from miseal.store.saving import Output

PAGE_SUFFIXES = (".html", ".htm")
EXAMPLES = """
miseal view scan.png --out scan.html
miseal view scan.png --minutiae scan_minutiae.csv --out scan.html
miseal view scans --out pages
"""


@click.command(cls=GroupedCommand, epilog=EXAMPLES)
@options.files()
@options.option(
    options.FILES, "--out", "PAGE.html|DIR", "The page of one print, or a folder for several.",
    type=options.PATH, required=True,
)  # fmt: skip
@options.force
@options.batch
@options.image
@options.marks
@options.region
@options.template
@options.model
def view(
    files: tuple[Path, ...],
    out: Path,
    force: bool,
    on_unusable: str | None,
    jobs: int | None,
    minutiae: Path | None,
    roi: Path | None,
    **settings: Any,
) -> None:
    """Make a page to explore a print and correct its minutiae.

    The page is one file, which opens in any browser without a network. For several prints, give
    a folder as --out: each gets a page there, named after it.
    """
    typed = model.take_model(settings)
    model.check_radii(typed)
    inputs = gather(files, settings, templates=False, roi=roi, minutiae=minutiae)
    if inputs.several and out.suffix.lower() in PAGE_SUFFIXES:
        raise click.UsageError("A page shows one print: choose it, or give a folder as --out.")
    if not inputs.several and out.suffix.lower() not in PAGE_SUFFIXES:
        raise click.UsageError("For one print, --out is a page whose name ends in .html.")

    from miseal.pipeline.wording import answer_lines, headline

    with Output(out, force, inputs.files, is_file=not inputs.several) as output:
        work, ours = (
            partial(_write, settings, typed, out, inputs.several),
            ["*.html"] * inputs.several,
        )
        done = batch.usable(
            batch.write(work, inputs, "Making pages", jobs, on_unusable, output, ours)
        )
    if inputs.several:
        lines = [*(headline(each.value) for each in done), f"Wrote {len(done)} page(s) to {out}"]
    else:
        lines = [*answer_lines(done[0].value), f"Wrote {out}: open it in a browser"]
    click.echo("\n".join(lines))


def _write(
    settings: dict[str, Any],
    typed: dict[str, Any],
    out: Path,
    several: bool,
    stage: Path,
    member: Member,
    refuse: batch.Refuse,
) -> Iterator[batch.Outcome]:
    from miseal.api import Print
    from miseal.viewer.commands import shell_command
    from miseal.viewer.page import Page, print_page

    settings = settings | member.settings
    for analysed in prints_of(member, settings, refuse):
        separation = Print(analysed).separate(**model.keywords(typed))._separation
        page = out / f"{file_name(analysed.name)}.html" if several else out
        again = settings | typed | {"roi": member.roi, "out": page}
        if settings["print"] == "all":
            again["print"] = analysed.name.removeprefix(member.name).lstrip("-") or None
        command = shell_command(analysed, member.image, **again)
        Page(print_page(analysed, separation, command)).save(stage / page.name)
        summary = separation.summary
        notes = model.notes(summary, typed)
        yield batch.Outcome(analysed.name, notes, summary["warnings"], summary)
