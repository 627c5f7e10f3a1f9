"""A study's figure, or the reason why there is none."""

from miseal.figures.screen import write_reported
from miseal.figures.style import skipped_figure
from miseal.io.tables import read_own_table
from miseal.workflow.job import basis_of, logged
from miseal.workflow.steps import call

with logged(snakemake):
    params = snakemake.params
    tables = {name: read_own_table(file) for name, file in snakemake.input.items()}
    headline = tables[params.headline]
    own = " ".join(headline["basis"].unique())
    if "skipped" in headline:
        figure = skipped_figure(headline["skipped"].iloc[0], own)
    else:
        bases = {name: basis_of(table) for name, table in tables.items()}
        figure = call(params.function, **tables, basis=params.basis.format_map(bases) or own)
    write_reported(figure, *snakemake.output)
