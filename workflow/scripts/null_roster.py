from miseal.io.tables import write_table
from miseal.store.analysed import RECORD
from miseal.store.documents import read_document
from miseal.studies.roster import roster
from miseal.workflow.job import logged, print_folders

with logged(snakemake):
    folders = print_folders(snakemake.input)
    records = {key: read_document(folder / RECORD) for key, folder in folders.items()}
    prints = roster(records, list(records), "all-random", skip_unusable=False)
    write_table(snakemake.output[0], prints)
