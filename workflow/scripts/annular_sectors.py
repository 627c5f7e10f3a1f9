from miseal.io.job import logged
from miseal.io.tables import write_table
from miseal.studies.paper.annular import annular_sectors

with logged(snakemake):
    write_table(snakemake.output[0], annular_sectors())
