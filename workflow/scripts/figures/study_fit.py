from miseal.figures.studies.fit import study_fit
from miseal.io.figures import write_figure
from miseal.io.tables import read_own_table
from miseal.studies.model.envelope import ALPHA
from miseal.workflow.job import basis_of, logged

with logged(snakemake):
    tables = {name: read_own_table(file) for name, file in snakemake.input.items()}
    real, null, simulated = (basis_of(tables[name]) for name in ("tests", "null_envelope", "rates"))
    basis = f"(a), (b): {real} Null: {null} (c): {simulated}"
    write_figure(study_fit(**tables, alpha=ALPHA, basis=basis), *snakemake.output)
