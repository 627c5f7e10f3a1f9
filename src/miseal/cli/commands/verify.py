"""`miseal verify`."""

from pathlib import Path

import click

from miseal.cli.help import GroupedCommand

MOST_LISTED = 30
EXAMPLES = """
miseal verify results/nist-minex
miseal verify results/nist-minex --against results/reference/nist-minex
"""
_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


@click.command(cls=GroupedCommand, epilog=EXAMPLES)
@click.argument("outdir", type=_FOLDER)
@click.option(
    "--against", type=_FOLDER, metavar="OUTDIR", help="Compare the numbers with this run's."
)
@click.option("--all", "list_all", is_flag=True, help=f"List more than {MOST_LISTED} differences.")
def verify(outdir: Path, against: Path | None, list_all: bool) -> None:
    """Check a run of the workflow, or compare two runs.

    Without --against, it checks that every file listed in OUTDIR/manifest.json still has the
    checksum recorded there. With --against, it checks that the two runs' numbers differ by no more
    than another seed would explain. It names what differs, and then ends with status 1.
    """
    if against is None:
        from miseal.store.manifest import check_files

        check, agreement = check_files(outdir), "are as the manifest records them"
    else:
        from miseal.studies.paper.run_comparison import compare_runs

        check, agreement = compare_runs(outdir, against), "agree within their Monte Carlo error"
    for note in check.notes:
        click.echo(f"Note: {note}")
    if not check.differences:
        click.echo(f"All {check.checked} {agreement}.")
        return
    listed = check.differences if list_all else check.differences[:MOST_LISTED]
    click.echo("\n".join(listed))
    count = len(check.differences)
    more = " Add --all to list them all." if len(listed) < count else ""
    click.echo(f"{count} difference{'s' * (count > 1)} among {check.checked}.{more}")
    raise SystemExit(1)
