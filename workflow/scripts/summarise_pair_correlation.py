import pandas as pd

from miseal.io.tables import read_own_table, write_table
from miseal.studies.paper.curve_summary import curve_summary
from miseal.workflow.job import basis_of, logged

with logged(snakemake):
    inputs, summaries = snakemake.input, []
    for group, files in (("cohort", inputs.cohort), ("all-random", inputs.all_random)):
        curves, pooled, fits = map(read_own_table, files)
        summary = curve_summary(curves, pooled, fits["interaction_distance"].mean())
        summaries.append(summary.assign(prints=group, basis=basis_of(curves)))
    write_table(snakemake.output[0], pd.concat(summaries))
