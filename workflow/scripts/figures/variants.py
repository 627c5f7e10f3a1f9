from miseal.figures.paper.variants import variants
from miseal.io.figures import write_figure
from miseal.io.tables import read_own_table
from miseal.workflow.job import logged

with logged(snakemake):
    write_figure(variants(read_own_table(snakemake.input[0])), *snakemake.output)
