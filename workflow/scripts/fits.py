import pandas as pd

from miseal.io.tables import read_own_table, write_table
from miseal.store.analysed import read_print
from miseal.store.results import read_separation
from miseal.studies.paper.fits import fit_row
from miseal.workflow.job import basis_of, logged, print_folders

with logged(snakemake):
    separated, rows = print_folders(snakemake.input.separated), []
    for key, folder in print_folders(snakemake.input.analysed).items():
        analysed, found = read_print(folder), read_separation(separated[key])
        rows.append(
            {"print": analysed.name, **fit_row(found.table, found.summary, analysed.fields)}
        )
    basis = basis_of(read_own_table(snakemake.input.prints))
    write_table(snakemake.output[0], pd.DataFrame(rows).assign(basis=basis))
