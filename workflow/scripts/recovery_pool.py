import pandas as pd

from miseal.io.tables import read_own_table, write_table
from miseal.workflow.job import logged

with logged(snakemake):
    cells = pd.concat(map(read_own_table, snakemake.input))
    basis = (
        f"{cells['prints'].sum()} synthetic prints, up to {cells['prints'].max()} of each kind; "
        f"minutiae extracted automatically by the extractor {snakemake.params.extractor}."
    )
    write_table(snakemake.output[0], cells.assign(basis=basis))
