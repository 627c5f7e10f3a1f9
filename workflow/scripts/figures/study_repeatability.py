from miseal.figures.studies.repeatability import study_repeatability
from miseal.figures.style import skipped_figure
from miseal.io.figures import write_figure
from miseal.io.tables import read_own_table
from miseal.workflow.job import basis_of, logged

with logged(snakemake):
    inputs = snakemake.input
    headline = read_own_table(inputs.headline)
    if "skipped" in headline:
        figure = skipped_figure(headline["skipped"].iloc[0], basis_of(headline))
    else:
        figure = study_repeatability(headline, read_own_table(inputs.bins), basis_of(headline))
    write_figure(figure, *snakemake.output)
