from miseal.figures.studies.distance import study_distance
from miseal.io.figures import write_figure
from miseal.io.tables import read_own_table
from miseal.workflow.job import basis_of, logged

with logged(snakemake):
    tables = {name: read_own_table(file) for name, file in snakemake.input.items()}
    real, null, simulated = (
        basis_of(tables[name]) for name in ("curves", "null_curves", "recovery")
    )
    basis = f"(a) to (d): {real} Null: {null} (e): {simulated}"
    write_figure(study_distance(**tables, basis=basis), *snakemake.output)
