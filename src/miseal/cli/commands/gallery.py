"""`miseal gallery`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from miseal.base.defaults import given
from miseal.base.errors import InputError
from miseal.cli import options
from miseal.cli.help import GroupedCommand
from miseal.cli.inputs import gather
from miseal.cli.terminal import listed, tell
from miseal.cohorts.member import clean_name

if TYPE_CHECKING:
    from miseal.cli.enrolling import GalleryEditor

UPKEEP = "Looking after a gallery"
EXAMPLES = """
miseal gallery scans --out gallery
miseal gallery cards --print all --out gallery
miseal gallery --out gallery --list
miseal gallery --out gallery --remove anna/1 anna/2
"""


@click.command(cls=GroupedCommand, epilog=EXAMPLES)
@options.files(required=False)
@options.option(
    options.FILES, "--out", "GALLERY", "The gallery's folder.", type=options.PATH, required=True
)
@options.option(
    options.FILES, "--force", "", "Replace prints of the same name that came from other files.",
    is_flag=True,
)  # fmt: skip
@options.jobs
@options.option(UPKEEP, "--list", "", "List its prints as CSV, and change nothing.", is_flag=True)
@options.option(
    UPKEEP, "--remove", "", "Remove the prints whose names are given in place of files.",
    is_flag=True,
)  # fmt: skip
@options.option(UPKEEP, "--prune", "", "Remove the prints whose files are gone.", is_flag=True)
@options.option(
    UPKEEP, "--rebuild", "", "Repair damaged entries, and upgrade those of an earlier release. "
    "Adding files does so too.", is_flag=True,
)  # fmt: skip
@options.image
@options.marks
@options.region
@options.template
def gallery(
    files: tuple[Path, ...],
    out: Path,
    force: bool,
    jobs: int | None,
    remove: bool,
    prune: bool,
    rebuild: bool,
    roi: Path | None,
    minutiae: Path | None,
    **settings: Any,
) -> None:
    """Analyse references once, and keep them for miseal search.

    Adds the files that are new or changed to GALLERY, and records the new place of those that were
    moved or renamed. A print keeps the settings, region and minutiae that it was added with, unless
    you give others.
    """
    is_listing, is_adding = settings.pop("list"), bool(files) and not remove
    if is_listing and (files or remove or prune or rebuild):
        raise click.UsageError("--list changes nothing, so give it on its own.")
    if remove and not files:
        raise click.UsageError("--remove needs the names of the prints, as --list shows them.")
    if not (files or is_listing or prune or rebuild):
        raise click.UsageError("Give the files to add, or --list, --remove, --prune or --rebuild.")
    if not is_adding and (typed := given(**settings, roi=roi, minutiae=minutiae)):
        flag = next(iter(typed)).replace("_", "-")
        raise click.UsageError(
            f"--{flag} applies only to files that you add, and you gave no files."
        )
    inputs = (
        gather(files, settings, templates=True, roi=roi, minutiae=minutiae) if is_adding else None
    )

    from miseal.api.galleries import list_gallery
    from miseal.cli.enrolling import GalleryEditor
    from miseal.io.tables import table_text
    from miseal.store.gallery import file_of

    if not is_adding and not file_of(out).is_file():
        raise InputError(f"{out}: there is no gallery. Check the path, or give files to add.")
    if is_listing:
        click.echo(table_text(list_gallery(out)), nl=False)
        return
    with GalleryEditor(out) as editor:
        try:
            if remove:
                editor.remove([clean_name(name.as_posix()) for name in files])
            if is_adding or rebuild:
                editor.add(inputs, settings, jobs, force)
            if prune:
                editor.prune(force)
        finally:
            _report_changes(editor)
        _report_state(editor)


def _report_changes(editor: "GalleryEditor") -> None:
    from miseal.cli.enrolling import REMOVED

    for change, names in editor.changes.items():
        if names:
            shown = ", ".join(names) if change == REMOVED else listed(names)
            click.echo(f"{change} ({len(names):,}): {shown}")


def _report_state(editor: "GalleryEditor") -> None:
    from miseal.cli.enrolling import ADDED, REMOVED, REPLACED

    if gone := editor.missing():
        text = f"The files of {len(gone):,} print(s) are gone: {listed(gone)}. They stay in the "
        tell([f"{text}gallery. Add the files from their new place, or remove them with --prune."])
    added, replaced, removed = (len(editor.changes[key]) for key in (ADDED, REPLACED, REMOVED))
    click.echo(
        f"Added {added} print(s) to {editor.folder}, which holds {len(editor.names)}; "
        f"replaced {replaced} and removed {removed}."
    )
    if damaged := editor.damaged():
        tell(warnings=[
            f"These entries are still damaged, and stop every search: {listed(damaged)}. "
            "Add their files again, or take them out with --remove."
        ])  # fmt: skip
