from miseal.figures.studies.signed import study_chance, study_figure
from miseal.io.figures import write_figure
from miseal.io.tables import read_own_table
from miseal.workflow.job import logged

with logged(snakemake):
    tables = [read_own_table(file) for file in snakemake.input]
    write_figure(study_figure(study_chance, *tables), *snakemake.output)
