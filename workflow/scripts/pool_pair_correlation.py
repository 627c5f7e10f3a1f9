import pandas as pd

from miseal.io.tables import read_own_table, write_table
from miseal.studies.pooling import pool_curves
from miseal.workflow.job import basis_of, logged

with logged(snakemake):
    curves = pd.concat(map(read_own_table, snakemake.input.curves))
    basis = basis_of(read_own_table(snakemake.input.prints))
    write_table(snakemake.output.curves, curves.assign(basis=basis))
    write_table(snakemake.output.pooled, pool_curves(curves).assign(basis=basis))
