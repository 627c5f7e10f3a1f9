"""`miseal calibrate`.

Run as `python -m miseal.cli.commands.calibrate`, it fits the shipped calibration anew instead.
"""

from pathlib import Path
from typing import Any

import click

from miseal.base.defaults import DEFAULT_SEED
from miseal.base.errors import MisealError
from miseal.cli import options
from miseal.cli.commands.evaluate import known_prints, reading
from miseal.cli.help import GroupedCommand
from miseal.cli.processes import cores
from miseal.store.saving import Output

EXAMPLES = """
miseal calibrate prints --out mine.json
miseal weigh fragment.png print.png --calibration mine.json
"""
GROUPS = {"whole": "Whole prints", "piece": "Pieces", "all": "All comparisons"}
COLUMNS = {
    "cllr": "This calibration",
    "shipped_cllr": "The shipped one",
    "difference": "Difference",
}


@click.command(cls=GroupedCommand, epilog=EXAMPLES)
@known_prints
@options.option(
    options.FILES, "--out", "FILE", "The JSON file to write.", type=options.PATH, required=True
)
@options.force
@options.jobs
@options.declared(options.FILES, "seed")
@reading
def calibrate(
    prints: Path, out: Path, force: bool, jobs: int | None, seed: int | None, **settings: Any
) -> None:
    """Calibrate the likelihood ratio on your own prints.

    A calibration corrects the ratio, and sets bounds on how strong it may be. This command fits
    one, and tests it on people that it was not fitted to. It needs at least 20 fingers with two
    prints each, of at least 5 people. Name the prints as for miseal evaluate. To use the file that
    is written, give it as --calibration to miseal weigh, miseal search or miseal evaluate.
    """
    import pandas as pd

    from miseal.api.calibration import require_not_installed, run_calibration
    from miseal.api.known_prints import KnownPrints
    from miseal.cli.runner import TerminalRunner, echo_table
    from miseal.viewer.evaluation import with_interval

    require_not_installed(out)
    runner = TerminalRunner(jobs)
    known = KnownPrints.find(prints, settings, runner)
    with Output(out, force, known.files, is_file=True) as output:
        output.expect([out.name])
    calibration = run_calibration(known, runner, DEFAULT_SEED if seed is None else seed)
    calibration.save(out, force)
    summary = calibration.summary
    cells = {
        title: {
            GROUPS[group]: with_interval(own[key], own["intervals"][key], ".3f")
            for group, own in summary["cross_validation"].items()
        }
        for key, title in COLUMNS.items()
    }
    click.echo(summary["basis"])
    click.echo(
        "The table gives Cllr, which is 0 for perfect ratios and 1 for ratios that say nothing, "
        "with 95% intervals. Your calibration is tested on people left out of its fit."
    )
    echo_table(pd.DataFrame(cells))
    click.echo("These prints support log10 ratios from {} to {}.".format(*summary["bounds"]))
    click.echo(f"Wrote {out}: use it with --calibration")


@click.command()
@click.option("--mirror", help="A folder or address that holds the cohorts' files.")
@click.option("--out", type=options.PATH, help="By default, in place.")
def refit_shipped(mirror: str | None, out: Path | None) -> None:
    """Calibrate the likelihood ratio on public prints. The even-numbered people stay unseen."""
    from miseal.pipeline.weighing.scoring import CALIBRATION
    from miseal.studies.weight.fitting import Cohorts, fit_shipped_calibration

    try:
        fit_shipped_calibration(Cohorts(mirror, tell=click.echo), out or CALIBRATION, cores(None))
    except MisealError as error:
        raise click.ClickException(str(error)) from None
    click.echo(f"Wrote {out or CALIBRATION}")


if __name__ == "__main__":
    refit_shipped()
