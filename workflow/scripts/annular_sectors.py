from miseal.io.tables import write_table
from miseal.studies.paper.annular import annular_sectors
from miseal.workflow.job import logged

with logged(snakemake):
    write_table(snakemake.output[0], annular_sectors())
