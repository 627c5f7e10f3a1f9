from miseal.io.analysed import read_print
from miseal.io.job import logged, print_folder
from miseal.io.results import read_separation
from miseal.io.tables import write_table
from miseal.studies.paper.reasons import minutia_reasons

with logged(snakemake):
    fields = read_print(print_folder(snakemake.input.analysed)).fields
    found = read_separation(print_folder(snakemake.input.separated))
    reasons = minutia_reasons(found.table, fields)
    write_table(snakemake.output[0], reasons.assign(basis=found.summary["basis"]))
