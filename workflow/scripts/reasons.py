from miseal.io.tables import write_table
from miseal.store.analysed import read_print
from miseal.store.results import read_separation
from miseal.studies.paper.reasons import first_with_every_reason, minutia_reasons
from miseal.workflow.job import logged, print_folders


def candidates():
    separated = print_folders(snakemake.input.separated)
    for key, folder in print_folders(snakemake.input.analysed).items():
        found = read_separation(separated[key])
        reasons = minutia_reasons(found.table, read_print(folder).fields)
        yield reasons.assign(key=key, basis=found.summary["basis"])


with logged(snakemake):
    write_table(snakemake.output[0], first_with_every_reason(candidates()))
