"""`miseal match`."""

from itertools import combinations
from pathlib import Path
from typing import Any

import click

from miseal.cli import options
from miseal.cli.terminal import progress_bar, tell
from miseal.errors import InputError
from miseal.matching import parameters as mcc


@click.command(context_settings={"show_default": True})
@click.argument("files", nargs=-1, required=True, type=options.PATH)
@click.option("--out", type=options.PATH, help="A CSV file, instead of standard output.")
@click.option(
    "--parameters", type=click.Choice(list(mcc.PARAMETER_SETS)), default=mcc.DEFAULT_PARAMETERS
)
@click.option("--cells", type=click.Choice(mcc.CELL_KINDS), help="Instead of the set's own kind.")
@click.option("--method", type=click.Choice(mcc.METHODS), default=mcc.DEFAULT_METHOD)
@options.image
@options.template
def match(
    files: tuple[Path, ...],
    out: Path | None,
    parameters: str,
    cells: str | None,
    method: str,
    **settings: Any,
) -> None:
    """Score all pairs of images or templates with the Minutia Cylinder-Code, from 0 to 1."""
    import pandas as pd

    from miseal.cli.sources import minutiae_of
    from miseal.intake import Intake
    from miseal.io.tables import table_text, write_table
    from miseal.matching.cylinders import build_cylinders
    from miseal.matching.scores import match_score
    from miseal.records import REFERENCE_DPI

    if len(files) < 2:
        raise click.UsageError("Give at least two files to compare.")
    options.require_distinct_stems(files)
    options.protect_inputs(files, [out] if out else [])
    templates = {}
    for file, table, dpi in minutiae_of(files, Intake(**settings), shift_matters=False):
        directed = table[["x", "y", "angle"]].dropna()
        if len(directed) < len(table):
            if directed.empty:
                raise InputError(f"{file}: the minutiae have no angles, which matching needs.")
            tell(warnings=[f"{file}: {len(table) - len(directed)} without an angle are left out."])
        rows = directed.to_numpy(dtype=float) * [REFERENCE_DPI / dpi, REFERENCE_DPI / dpi, 1]
        try:
            templates[file.stem] = build_cylinders(rows, mcc.parameter_set(parameters, cells))
        except InputError as error:
            raise InputError(f"{file}: {error}") from None

    pairs, scored = list(combinations(templates, 2)), []
    with progress_bar("Matching") as advance:
        for done, (a, b) in enumerate(pairs):
            advance(done, len(pairs))
            scored.append((a, b, match_score(templates[a], templates[b], method)))
    scores = pd.DataFrame(scored, columns=["a", "b", "score"])
    if out is None:
        click.echo(table_text(scores), nl=False)
    else:
        write_table(out, scores)
