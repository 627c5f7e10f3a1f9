from miseal.io.tables import read_own_table, write_table
from miseal.studies.paper.regression import binned_counts, regress
from miseal.workflow.job import basis_of, logged

with logged(snakemake):
    patches = read_own_table(snakemake.input.patches)
    basis = basis_of(patches)
    write_table(snakemake.output.bins, binned_counts(patches).assign(basis=basis))
    write_table(snakemake.output.fit, regress(patches, "finger").assign(basis=basis))
