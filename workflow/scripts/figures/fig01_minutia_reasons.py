from miseal.base.provenance import describe
from miseal.figures.paper.minutia_reasons import minutia_reasons
from miseal.figures.paper.saving import write_paper_figure
from miseal.io.tables import read_own_table
from miseal.store.analysed import read_print
from miseal.workflow.job import logged, print_folders

with logged(snakemake):
    folders = print_folders(snakemake.input.analysed)
    reasons = read_own_table(snakemake.input.reasons)
    shown = read_print(folders[next(iter([*reasons["key"], *folders]))])
    write_paper_figure(minutia_reasons(shown, reasons, describe([shown])), snakemake.output)
