from miseal.figures.pair_correlation import pair_correlation
from miseal.io.figures import write_figure
from miseal.io.tables import read_own_table
from miseal.workflow.job import basis_of, logged

with logged(snakemake):
    inputs = snakemake.input
    pooled = read_own_table(inputs.pooled)
    figure = pair_correlation(pooled, basis_of(pooled))
    write_figure(figure, *snakemake.output)
