"""`miseal match`."""

from itertools import combinations
from pathlib import Path
from typing import Any

import click

from miseal.cli import options
from miseal.cli.terminal import progress_bar, tell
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
    from miseal.io.tables import table_text, write_table
    from miseal.matching.scores import match_score
    from miseal.pipeline.reading import Intake
    from miseal.pipeline.templates import cylinders_of

    if len(files) < 2:
        raise click.UsageError("Give at least two files to compare.")
    options.require_distinct_stems(files)
    options.protect_inputs(files, [out] if out else [])
    templates, chosen = {}, mcc.parameter_set(parameters, cells)
    for file, table, dpi in minutiae_of(files, Intake(**settings), shift_matters=False):
        templates[file.stem] = cylinders_of(str(file), table, dpi, chosen)
        if undirected := int(table["angle"].isna().sum()):
            tell(warnings=[f"{file}: {undirected} without an angle are left out."])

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
