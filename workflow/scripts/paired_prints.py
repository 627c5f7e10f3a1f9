import pandas as pd

from miseal.base.provenance import describe
from miseal.io.tables import read_own_table, write_table
from miseal.store.analysed import RECORD
from miseal.store.documents import read_document
from miseal.studies.roster import roster, studied
from miseal.workflow.job import logged, print_folders

with logged(snakemake):
    params, prints = snakemake.params, read_own_table(snakemake.input.prints)
    if folders := print_folders(snakemake.input.added):
        records = {key: read_document(folder / RECORD) for key, folder in folders.items()}
        added = roster(records, params.fingers, params.cohort, skip_unusable=False)
        prints = pd.concat([prints, added])
    prints = studied(prints)
    write_table(
        snakemake.output[0], prints.assign(basis=describe(prints.itertuples(), params.cohort))
    )
