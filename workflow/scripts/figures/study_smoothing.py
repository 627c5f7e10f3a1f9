from miseal.figures.studies.smoothing import study_smoothing
from miseal.io.figures import write_figure
from miseal.io.tables import read_own_table
from miseal.workflow.job import basis_of, logged

with logged(snakemake):
    tables = {name: read_own_table(file) for name, file in snakemake.input.items()}
    basis = basis_of(tables["summary"])
    write_figure(study_smoothing(tables["sweep"], basis=basis), *snakemake.output)
