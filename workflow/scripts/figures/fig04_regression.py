from miseal.figures.paper.regression import regression
from miseal.figures.paper.saving import write_paper_figure
from miseal.io.tables import read_own_table
from miseal.studies.paper.regression import BIN_WIDTH
from miseal.workflow.job import basis_of, logged

with logged(snakemake):
    inputs = snakemake.input
    patches, bins, fit = map(read_own_table, (inputs.patches, inputs.bins, inputs.fit))
    all_random = read_own_table(inputs.all_random)
    basis = f"{basis_of(fit)} Null: {basis_of(all_random)}"
    figure = regression(patches, bins, fit, BIN_WIDTH, basis, all_random)
    write_paper_figure(figure, snakemake.output)
