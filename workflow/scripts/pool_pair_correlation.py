from pathlib import Path

import pandas as pd

from miseal.io.tables import read_own_table, write_table
from miseal.studies.pooling import pool_curves
from miseal.studies.roster import fingers_by_key
from miseal.workflow.job import basis_of, logged

with logged(snakemake):
    prints = read_own_table(snakemake.input.prints)
    fingers, basis = fingers_by_key(prints), basis_of(prints)
    curves = pd.concat(
        read_own_table(file).assign(finger=fingers[Path(file).stem])
        for file in snakemake.input.curves
    )
    write_table(snakemake.output.curves, curves.assign(basis=basis))
    write_table(snakemake.output.pooled, pool_curves(curves, "finger").assign(basis=basis))
