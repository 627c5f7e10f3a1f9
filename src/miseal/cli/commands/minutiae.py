"""`miseal minutiae`."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import click

from miseal.base.atomic import atomic_path
from miseal.cli import batch, options
from miseal.cli.help import GroupedCommand
from miseal.cli.inputs import gather
from miseal.cli.sources import intake_of, sides_of
from miseal.cli.terminal import tell
from miseal.cohorts.member import Member, file_name
from miseal.io.files import MINUTIAE_SUFFIXES
from miseal.store.ownership import is_a_stream
from miseal.store.saving import Output

FORMATS = ("csv", "iso", "ansi", "xyt")
EXAMPLES = """
miseal minutiae scans --out tables --on-unusable skip
miseal minutiae card.an2 --print all --format iso --out templates
miseal minutiae finger.iso --view 2 --out finger.xyt
"""


@click.command(cls=GroupedCommand, epilog=EXAMPLES)
@options.files()
@options.option(
    options.FILES, "--out", "DIR|FILE",
    "The folder to write to, or for one print a file such as finger.iso.",
    type=options.PATH, required=True,
)  # fmt: skip
@options.option(
    options.FILES, "--format", "|".join(FORMATS),
    "What to write: a table, an ISO 19794-2 or ANSI 378 template, or the text format of NBIS.",
    "the suffix of FILE, else csv", type=click.Choice(FORMATS, case_sensitive=False),
)  # fmt: skip
@options.force
@options.batch
@options.image
@options.template
def minutiae(
    files: tuple[Path, ...],
    out: Path,
    force: bool,
    on_unusable: str | None,
    jobs: int | None,
    **settings: Any,
) -> None:
    """Extract minutiae from images, or convert templates.

    Each print gets a file in DIR that is named after it: a table, such as scan.csv, or with
    --format a template, such as scan.iso. For a single print, --out may name the file itself.
    """
    inputs = gather(files, settings, templates=True)
    form, is_file = _format_and_place(settings.pop("format"), out, inputs.several)
    with Output(out, force, inputs.files, is_file) as output:
        work = partial(_write, settings, form, out.name if is_file else None)
        ours = () if is_file else (f"*.{form}",)
        done = batch.usable(batch.write(work, inputs, "Reading", jobs, on_unusable, output, ours))
    kind = "table(s)" if form == "csv" else f"{form} template(s)"
    click.echo(f"Wrote {len(done)} {kind} of minutiae to {out}", err=is_file and out.is_symlink())


def _format_and_place(form: str | None, out: Path, several: bool) -> tuple[str, bool]:
    """The format, and whether `out` is a file. What cannot be one print's file is a folder."""
    suffix, is_outlet = out.suffix.lower(), out.is_symlink() or is_a_stream(out)
    if out.is_dir() or not (suffix in MINUTIAE_SUFFIXES or is_outlet):
        return form or "csv", False
    named = suffix[1:] if suffix[1:] in FORMATS else None
    if several or (suffix and not named and not form):
        why, cure = (
            ("A file holds only one print", "choose one")
            if several
            else (f"The suffix {suffix} names none of the formats", "add --format")
        )
        if is_outlet or out.exists():
            raise click.UsageError(f"{why}, and {out} is a file: {cure}, or give a folder.")
        tell([f"{why}, so {out} is made a folder. For a file of that name, {cure}."])
        return form or "csv", False
    if named and form not in (None, named):
        raise click.UsageError(f"--format is {form}, but {out} ends in {suffix}: change one.")
    return named or form or "csv", True


def _write(
    settings: dict[str, Any],
    form: str,
    only: str | None,
    folder: Path,
    member: Member,
    refuse: batch.Refuse,
) -> Iterator[batch.Outcome]:
    from miseal.io.minutiae import write_minutiae
    from miseal.io.templates.encoding import encode_template

    intake = intake_of(member, settings)
    for side in sides_of(member, settings, refuse, shift_matters=True):
        file, notes = folder / (only or f"{file_name(side.name)}.{form}"), tuple[str, ...]()
        if form == "csv":
            write_minutiae(file, side.minutiae)
        else:
            frame = side.dpi, side.size, intake.image_height
            content, notes = encode_template(form, side.minutiae, *frame, *side.capture)
            with atomic_path(file) as temporary:
                temporary.write_bytes(content)
        yield batch.Outcome(side.name, [*side.notes, *notes], side.warnings)
