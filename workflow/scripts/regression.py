import pandas as pd

from miseal.io.tables import read_own_table, write_table
from miseal.store.analysed import read_print
from miseal.studies.paper.regression import binned_counts, print_patches, regress
from miseal.workflow.job import basis_of, logged, print_folders

with logged(snakemake):
    prints = map(read_print, print_folders(snakemake.input.analysed).values())
    patches = pd.concat(
        print_patches(one.fields, one.minutiae).assign(print=one.name) for one in prints
    )
    basis = basis_of(read_own_table(snakemake.input.prints))
    write_table(snakemake.output.patches, patches.assign(basis=basis))
    write_table(snakemake.output.bins, binned_counts(patches).assign(basis=basis))
    write_table(snakemake.output.fit, regress(patches).assign(basis=basis))
