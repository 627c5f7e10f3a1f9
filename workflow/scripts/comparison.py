from pathlib import Path

import pandas as pd

from miseal.io.tables import read_own_table, write_table
from miseal.studies.paper.comparison import COLUMNS, compare
from miseal.studies.paper.measured import incomparable, measure, measure_controls
from miseal.workflow.job import basis_of, logged

TWIN_SECTION = 7

with logged(snakemake):
    tables, nulls = (
        {Path(file).stem: read_own_table(file) for file in files}
        for files in (snakemake.input.tables, snakemake.input.controls)
    )
    published, twins = pd.read_csv(snakemake.input.published, sep="\t"), tables["twin_test"]
    reasons = incomparable(twins, tables["patches"]["area"].mean())
    comparison = compare(
        published, measure(tables, published), measure_controls(nulls, twins), reasons
    )
    comparison["basis"] = basis_of(tables["prints"])
    comparison["control_basis"] = basis_of(nulls["prints"])
    about_twins = comparison["section"] == TWIN_SECTION
    comparison.loc[about_twins, "basis"] = basis_of(twins)
    comparison.loc[about_twins, "control_basis"] = "The same pair, with its labels shuffled."
    comparison.loc[comparison["control"].isna(), "control_basis"] = ""
    write_table(snakemake.output.plain, comparison[COLUMNS])
    write_table(snakemake.output.annotated, comparison)
