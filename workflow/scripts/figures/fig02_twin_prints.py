from miseal.figures.paper.saving import write_paper_figure
from miseal.figures.paper.twin_prints import twin_prints
from miseal.figures.style import skipped_figure
from miseal.io.tables import read_own_table
from miseal.store.analysed import read_print
from miseal.workflow.job import logged, print_folders

with logged(snakemake):
    inputs = snakemake.input
    pair = read_own_table(inputs.pairs).iloc[0]
    if "skipped" in pair:
        figure = skipped_figure(pair["skipped"], pair["basis"])
    else:
        folders = print_folders(inputs.analysed)
        figure = twin_prints([read_print(folders[key]) for key in pair[["a", "b"]]], pair["basis"])
    write_paper_figure(figure, snakemake.output)
