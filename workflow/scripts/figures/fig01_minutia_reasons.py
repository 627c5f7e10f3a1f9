from miseal.base.provenance import describe
from miseal.figures.minutia_reasons import minutia_reasons
from miseal.io.figures import write_figure
from miseal.io.tables import read_own_table
from miseal.store.analysed import read_print
from miseal.workflow.job import logged, print_folder

with logged(snakemake):
    inputs = snakemake.input
    shown = read_print(print_folder(inputs.analysed))
    figure = minutia_reasons(shown, read_own_table(inputs.reasons), describe([shown]))
    write_figure(figure, *snakemake.output)
