from miseal.figures.paper.annular_sectors import annular_sectors
from miseal.figures.paper.saving import write_paper_figure
from miseal.io.tables import read_own_table
from miseal.workflow.job import logged

with logged(snakemake):
    inputs = snakemake.input
    figure = annular_sectors(read_own_table(inputs.sectors))
    write_paper_figure(figure, snakemake.output)
