from types import SimpleNamespace

import pandas as pd

from miseal.base.provenance import minutiae_source
from miseal.io.tables import read_own_table, write_table
from miseal.workflow.job import logged

with logged(snakemake):
    cells = pd.concat(map(read_own_table, snakemake.input))
    basis = (
        f"{cells['prints'].sum()} synthetic prints, up to {cells['prints'].max()} of each kind; "
        f"minutiae {minutiae_source(SimpleNamespace(marked=False, **snakemake.params.intake))}."
    )
    write_table(snakemake.output[0], cells.assign(basis=basis))
