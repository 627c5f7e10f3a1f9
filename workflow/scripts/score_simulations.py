import pandas as pd

from miseal.io.tables import read_own_table, write_table
from miseal.store.results import read_separation
from miseal.studies.paper.simulation import score_case
from miseal.workflow.job import basis_of, logged, print_folders

with logged(snakemake):
    cases = map(read_separation, print_folders(snakemake.input.simulated).values())
    rows = [
        {"print": case.summary["name"], **score_case(case.table, case.summary)} for case in cases
    ]
    prints = basis_of(read_own_table(snakemake.input.prints))
    basis = f"Points simulated from the model, on the intensities of: {prints}"
    write_table(snakemake.output[0], pd.DataFrame(rows).assign(basis=basis))
