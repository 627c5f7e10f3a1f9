from miseal.io.tables import write_table
from miseal.store.analysed import read_print
from miseal.store.results import read_separation
from miseal.studies.paper.reasons import minutia_reasons
from miseal.workflow.job import logged, print_folder

with logged(snakemake):
    fields = read_print(print_folder(snakemake.input.analysed)).fields
    found = read_separation(print_folder(snakemake.input.separated))
    reasons = minutia_reasons(found.table, fields)
    write_table(snakemake.output[0], reasons.assign(basis=found.summary["basis"]))
