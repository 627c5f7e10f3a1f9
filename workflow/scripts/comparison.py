from pathlib import Path

import pandas as pd

from miseal.io.tables import read_own_table, write_table
from miseal.studies.paper.comparison import COLUMNS, compare
from miseal.studies.paper.measured import measure
from miseal.workflow.job import basis_of, logged

TWIN_SECTION = 7

with logged(snakemake):
    tables = {Path(file).stem: read_own_table(file) for file in snakemake.input.tables}
    published = pd.read_csv(snakemake.input.published, sep="\t")
    comparison = compare(published, measure(tables, published))
    comparison["basis"] = basis_of(tables["prints"])
    comparison.loc[comparison["section"] == TWIN_SECTION, "basis"] = basis_of(tables["twin_test"])
    write_table(snakemake.output.plain, comparison[COLUMNS])
    write_table(snakemake.output.annotated, comparison)
