from miseal.figures.paper.posterior_means import posterior_means
from miseal.figures.paper.saving import write_paper_figure
from miseal.io.tables import read_own_table
from miseal.workflow.job import basis_of, logged

with logged(snakemake):
    inputs = snakemake.input
    fits, curves, pooled = map(read_own_table, (inputs.fits, inputs.curves, inputs.pooled))
    figure = posterior_means(fits, curves, pooled, basis_of(fits))
    write_paper_figure(figure, snakemake.output)
