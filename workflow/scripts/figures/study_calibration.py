from miseal.figures.studies.calibration import study_calibration
from miseal.io.figures import write_figure
from miseal.io.tables import read_own_table
from miseal.workflow.job import basis_of, logged

with logged(snakemake):
    tables = {name: read_own_table(file) for name, file in snakemake.input.items()}
    basis = basis_of(tables["summary"])
    write_figure(study_calibration(**tables, basis=basis), *snakemake.output)
