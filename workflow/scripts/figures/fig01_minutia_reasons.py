from miseal.basis import describe
from miseal.figures.minutia_reasons import minutia_reasons
from miseal.io.analysed import read_print
from miseal.io.figures import write_figure
from miseal.io.job import logged, print_folder
from miseal.io.tables import read_own_table

with logged(snakemake):
    inputs = snakemake.input
    shown = read_print(print_folder(inputs.analysed))
    figure = minutia_reasons(shown, read_own_table(inputs.reasons), describe([shown]))
    write_figure(figure, *snakemake.output)
