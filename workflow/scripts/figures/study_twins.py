from miseal.figures.studies.twins import study_twins
from miseal.io.figures import write_figure
from miseal.io.tables import read_own_table
from miseal.workflow.job import logged

with logged(snakemake):
    headline, effects = map(read_own_table, (snakemake.input.headline, snakemake.input.effects))
    figure = study_twins(headline, effects, " ".join(headline["basis"].unique()))
    write_figure(figure, *snakemake.output)
