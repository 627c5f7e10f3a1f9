from miseal.figures.paper.saving import write_paper_figure
from miseal.figures.paper.twin_intensities import twin_intensities
from miseal.figures.style import skipped_figure
from miseal.io.tables import read_own_table
from miseal.store.analysed import read_print
from miseal.store.results import read_separation
from miseal.studies.paper.regression import print_patches
from miseal.workflow.job import logged, print_folders

with logged(snakemake):
    inputs = snakemake.input
    pair = read_own_table(inputs.pairs).iloc[0]
    if "skipped" in pair:
        figure = skipped_figure(pair["skipped"], pair["basis"])
    else:
        analysed, separated = print_folders(inputs.analysed), print_folders(inputs.separated)
        twins = [read_print(analysed[key]) for key in pair[["a", "b"]]]
        found = [read_separation(separated[key]) for key in pair[["a", "b"]]]
        area = snakemake.params.patch_area
        patches = [print_patches(twin.fields, twin.minutiae, area) for twin in twins]
        figure = twin_intensities(twins, found, patches, pair["basis"])
    write_paper_figure(figure, snakemake.output)
