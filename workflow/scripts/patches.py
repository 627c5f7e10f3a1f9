import pandas as pd

from miseal.io.tables import read_own_table, write_table
from miseal.store.analysed import read_print
from miseal.studies.paper.regression import print_patches
from miseal.studies.roster import fingers_by_key
from miseal.workflow.job import basis_of, logged, print_folders

with logged(snakemake):
    prints, parts = read_own_table(snakemake.input.prints), []
    fingers, basis = fingers_by_key(prints), basis_of(prints)
    for key, folder in print_folders(snakemake.input.analysed).items():
        one = read_print(folder)
        own = print_patches(one.fields, one.minutiae, snakemake.params.patch_area)
        parts.append(own.assign(print=one.name, finger=fingers[key]))
    write_table(snakemake.output[0], pd.concat(parts).assign(basis=basis))
