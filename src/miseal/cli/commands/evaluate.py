"""`miseal evaluate`."""

from pathlib import Path
from typing import Any

import click

from miseal.base.defaults import DEFAULT_SEED, given
from miseal.cli import options
from miseal.cli.commands.weigh import narrowing
from miseal.cli.help import GroupedCommand
from miseal.store.saving import Output

WHAT = "What to evaluate"
EXAMPLES = """
miseal evaluate prints --out evaluation
miseal evaluate samples.csv --pieces --calibration mine.json --out evaluation
miseal evaluate prints --scores theirs.csv --out their-evaluation
"""
known_prints = click.argument("prints", type=options.PATH, metavar="FOLDER_OR_SHEET")
reading = options.together(options.image, options.marks, options.region, options.template)


@click.command(cls=GroupedCommand, epilog=EXAMPLES)
@known_prints
@options.out_folder
@options.jobs
@options.option(
    WHAT, "--pieces", "",
    "Add probes of 5 to 12 minutiae, cut from anywhere on the prints, and write them as templates.",
    is_flag=True,
)  # fmt: skip
@options.option(
    WHAT, "--template-format", "iso|ansi|xyt|csv", "The format of those templates.", "iso",
    type=click.Choice(["iso", "ansi", "xyt", "csv"]), default="iso",
)  # fmt: skip
@options.option(
    WHAT, "--scores", "CSV",
    "Evaluate another matcher: a table with the columns probe, reference and score.",
    type=options.PATH,
)  # fmt: skip
@options.declared(WHAT, "seed")
@narrowing
@reading
def evaluate(
    prints: Path,
    out: Path,
    force: bool,
    jobs: int | None,
    pieces: bool,
    template_format: str,
    scores: Path | None,
    seed: int | None,
    calibration: Path | None,
    max_turn: float | None,
    no_mirror: bool,
    no_ridges: bool,
    **settings: Any,
) -> None:
    """Test the likelihood ratio on prints of known fingers.

    Compares the prints with each other, and writes comparisons.csv, measures.json, report.html and
    figures. Fingers and people are told apart by a sample sheet, by names such as
    <person>_<finger>_<impression>, or by subfolder. Prints that look mislabelled are listed, and
    none is dropped.
    """
    from miseal.api import evaluation as api
    from miseal.api.known_prints import KnownPrints
    from miseal.cli.runner import TerminalRunner, echo_table
    from miseal.pipeline.weighing.scoring import Search
    from miseal.viewer.evaluation import chance_table, measures_table

    runner, search = (
        TerminalRunner(jobs),
        Search(**given(max_turn=max_turn), mirror=not no_mirror, ridges=not no_ridges),
    )
    known = KnownPrints.find(prints, settings, runner, out)
    with Output(out, force, [*known.files, scores, calibration]) as output:
        output.expect(api.FILES)
    seed = DEFAULT_SEED if seed is None else seed
    evaluation = api.run_evaluation(known, runner, search, calibration, pieces, scores, seed)
    evaluation.save(out, force, template_format)
    measures = evaluation.measures
    click.echo(
        f"{measures['basis']} {measures['system']}\nIn brackets are 95% intervals, from resampling "
        "the people."
    )
    echo_table(measures_table(measures))
    if not (chance := chance_table(measures)).empty:
        click.echo(
            "\nA close non-match is a pair of different fingers with one of the highest scores. "
            "The probes are ranked as each row says. The number is the rate of close non-matches "
            "in the top fifth of probes, divided by that in the bottom fifth:"
        )
        echo_table(chance)
    click.echo(f"Wrote {out}: see {out / api.REPORT}")
