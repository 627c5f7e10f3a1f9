from miseal.figures.paper.pair_correlation import pair_correlation
from miseal.figures.screen import write_reported
from miseal.io.tables import read_own_table
from miseal.workflow.job import basis_of, logged

with logged(snakemake):
    inputs = snakemake.input
    pooled, all_random = read_own_table(inputs.pooled), read_own_table(inputs.all_random)
    basis = f"{basis_of(pooled)} Null: {basis_of(all_random)} The paper's estimator is not known."
    figure = pair_correlation(pooled, basis, all_random)
    write_reported(figure, *snakemake.output)
