from miseal.figures.paper.pair_correlation import pair_correlation
from miseal.figures.paper.saving import write_paper_figure
from miseal.io.tables import read_own_table
from miseal.workflow.job import basis_of, logged

with logged(snakemake):
    inputs = snakemake.input
    pooled, all_random = read_own_table(inputs.pooled), read_own_table(inputs.all_random)
    basis = f"{basis_of(pooled)} Null: {basis_of(all_random)} The paper's estimator is not known."
    figure = pair_correlation(pooled, basis, all_random)
    write_paper_figure(figure, snakemake.output)
