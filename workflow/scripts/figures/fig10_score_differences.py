from miseal.figures.paper.saving import write_paper_figure
from miseal.figures.paper.score_differences import score_differences
from miseal.figures.style import skipped_figure
from miseal.io.tables import read_own_table
from miseal.studies.pairs.characteristicness import relative_gains
from miseal.workflow.job import logged

with logged(snakemake):
    inputs = snakemake.input
    test = read_own_table(inputs.test).iloc[0]
    if "skipped" in test:
        figure = skipped_figure(test["skipped"], test["basis"])
    else:
        scores = read_own_table(inputs.scores).head(test["draws"])
        figure = score_differences(relative_gains(scores), test, test["basis"])
    write_paper_figure(figure, snakemake.output)
