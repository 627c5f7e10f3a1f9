from miseal.figures.annular_sectors import annular_sectors
from miseal.io.figures import write_figure
from miseal.io.job import logged
from miseal.io.tables import read_own_table

with logged(snakemake):
    inputs = snakemake.input
    figure = annular_sectors(read_own_table(inputs.sectors))
    write_figure(figure, *snakemake.output)
