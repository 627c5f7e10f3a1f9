from pathlib import Path

from miseal.base.atomic import atomic_path
from miseal.figures.report.manuscript import numbers_tex, table1_tex
from miseal.io.tables import read_own_table
from miseal.store.ownership import remember
from miseal.workflow.job import logged

with logged(snakemake):
    inputs, outputs = snakemake.input, snakemake.output
    tables = inputs.comparison, inputs.regression, inputs.annular_sectors, inputs.twin_test
    texts = {
        outputs.numbers: numbers_tex(*map(read_own_table, tables)),
        outputs.table1: table1_tex(read_own_table(inputs.table1)),
        outputs.main: Path(inputs.main).read_text(encoding="ascii"),
    }
    for file, text in texts.items():
        with atomic_path(file) as temporary:
            temporary.write_text(text, encoding="ascii")
        # A user may write on in these, and a later run must then leave them alone.
        remember(Path(file))
