import pandas as pd

from miseal.io.tables import read_own_table, write_table
from miseal.store.analysed import read_print
from miseal.studies.paper.regression import binned_counts, print_patches, regress
from miseal.studies.roster import fingers_by_key
from miseal.workflow.job import basis_of, logged, print_folders

with logged(snakemake):
    prints, parts = read_own_table(snakemake.input.prints), []
    fingers, basis = fingers_by_key(prints), basis_of(prints)
    for key, folder in print_folders(snakemake.input.analysed).items():
        one = read_print(folder)
        own = print_patches(one.fields, one.minutiae, snakemake.params.patch_area)
        parts.append(own.assign(print=one.name, finger=fingers[key]))
    patches = pd.concat(parts)
    write_table(snakemake.output.patches, patches.assign(basis=basis))
    write_table(snakemake.output.bins, binned_counts(patches).assign(basis=basis))
    write_table(snakemake.output.fit, regress(patches, "finger").assign(basis=basis))
