"""`miseal match`."""

from collections.abc import Iterator
from contextlib import nullcontext
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from miseal.base.errors import InputError
from miseal.cli import batch, options
from miseal.cli.help import GroupedCommand
from miseal.cli.inputs import gather
from miseal.cli.processes import cores, workers
from miseal.cli.sources import sides_of
from miseal.cli.terminal import progress_bar, tell
from miseal.cohorts.member import Member
from miseal.matching.mcc import parameters as mcc
from miseal.store.saving import saving_file

if TYPE_CHECKING:
    from miseal.reading.side import Side

MATCHER = "Matcher"
PAIRS_A_TASK, PAIRS_A_PRINT = 2000, 40
"""A task builds the cylinders of all prints anew, so it needs enough pairs to repay that."""
EXAMPLES = """
miseal match a.png b.wsq
miseal match scans --minutiae marks
miseal match templates --out scores.csv
"""


@click.command(cls=GroupedCommand, epilog=EXAMPLES)
@options.files()
@options.option(options.FILES, "--out", "FILE", "A CSV file.", "standard output", type=options.PATH)
@options.force
@options.batch
@options.option(
    MATCHER, "--parameters", "|".join(mcc.PARAMETER_SETS),
    "The values from the article on MCC, or from its authors' program (sdk).",
    mcc.DEFAULT_PARAMETERS, type=click.Choice(list(mcc.PARAMETER_SETS)),
    default=mcc.DEFAULT_PARAMETERS,
)  # fmt: skip
@options.option(
    MATCHER, "--cells", "|".join(mcc.CELL_KINDS),
    "Whether the cells that describe a minutia's neighbours hold real numbers or bits.",
    "bit for sdk, real for paper",
    type=click.Choice(mcc.CELL_KINDS),
)  # fmt: skip
@options.option(
    MATCHER, "--method", "|".join(mcc.METHODS),
    "How minutiae are paired for the score: by sorting (lss) or by optimal assignment (lsa). "
    "With -r, pairs that agree with each other count more.",
    mcc.DEFAULT_METHOD, type=click.Choice(mcc.METHODS), default=mcc.DEFAULT_METHOD,
)  # fmt: skip
@options.image
@options.marks
@options.template
def match(
    files: tuple[Path, ...],
    out: Path | None,
    force: bool,
    on_unusable: str | None,
    jobs: int | None,
    parameters: str,
    cells: str | None,
    method: str,
    minutiae: Path | None,
    **settings: Any,
) -> None:
    """Score all pairs of images or templates, from 0 to 1.

    The matcher is the Minutia Cylinder-Code (MCC), which the paper uses. Different fingers score
    about 0.12. A score is no probability: for the weight of the evidence, use miseal weigh.
    """
    inputs = gather(files, settings, templates=True, minutiae=minutiae, namesakes=True)

    import pandas as pd

    from miseal.io.tables import table_text, write_table
    from miseal.pipeline.mcc_scores import turn_warnings

    with nullcontext() if out is None else saving_file(out, force, inputs.files) as file:
        if not inputs.several:
            raise click.UsageError("Give at least two files to compare.")
        chosen = mcc.parameter_set(parameters, cells)
        read = batch.run(partial(_read, settings, chosen), inputs, "Reading", jobs, on_unusable)
        prints = {outcome.name: outcome.value for outcome in batch.usable(read)}
        if len(prints) < 2:
            raise InputError("There is only one usable print. Give at least two files to compare.")
        pairs = list(combinations(prints, 2))
        scores = pd.DataFrame(pairs, columns=["a", "b"])
        scores["score"] = _scores(prints, pairs, chosen, method, jobs)
        tell(warnings=turn_warnings(prints, pairs))
        if file is None:
            click.echo(table_text(scores), nl=False)
        else:
            write_table(file, scores)


def _read(
    settings: dict[str, Any],
    parameters: mcc.CylinderParameters,
    member: Member,
    refuse: batch.Refuse,
) -> Iterator[batch.Outcome]:
    from miseal.pipeline.mcc_scores import cylinders_of, size_warnings

    for side in sides_of(member, settings, refuse):
        # What the matcher would refuse is refused now, while it can still be skipped.
        cylinders_of(str(member.image), side.minutiae, side.dpi, parameters)
        undirected = int(side.minutiae["angle"].isna().sum())
        left_out = (
            [f"{undirected} minutiae have no direction, and are left out."] if undirected else []
        )
        warnings = [*side.warnings, *left_out, *size_warnings(side.name, side)]
        yield batch.Outcome(side.name, side.notes, warnings, side.without_image())


def _scores(
    prints: dict[str, "Side"],
    pairs: list[tuple[str, str]],
    parameters: mcc.CylinderParameters,
    method: str,
    jobs: int | None,
) -> list[float]:
    from miseal.pipeline.mcc_scores import score_pairs

    step = max(PAIRS_A_TASK, PAIRS_A_PRINT * len(prints))
    parts = [pairs[start : start + step] for start in range(0, len(pairs), step)]
    count, scores = min(cores(jobs), len(parts)), []
    with workers(count if count > 1 else 0) as start:
        waiting = [start(partial(score_pairs, prints, part, parameters, method)) for part in parts]
        with progress_bar("Matching") as advance:
            for wait in waiting:
                scores += wait()
                advance(len(scores), len(pairs))
    return scores
