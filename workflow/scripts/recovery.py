import pandas as pd

from miseal.io.tables import write_table
from miseal.pipeline.reading.analysing import Intake
from miseal.studies.signed.recovery import cell_named, recover
from miseal.workflow.job import logged

with logged(snakemake):
    params, cell = snakemake.params, cell_named(snakemake.wildcards.cell)
    row = recover(cell, params.prints, params.seed, Intake(dpi=500, **params.intake))
    write_table(snakemake.output[0], pd.DataFrame([row]))
