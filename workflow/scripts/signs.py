import pandas as pd

from miseal.base.provenance import describe
from miseal.base.seeds import stream
from miseal.io.tables import read_own_table, write_table
from miseal.store.analysed import read_print
from miseal.studies.roster import fingers_by_key
from miseal.studies.signed.people import first_impressions, people_of
from miseal.studies.signed.signs import COHORT, FORCED, RANDOM, sign_table
from miseal.workflow.job import basis_of, logged, print_folders

with logged(snakemake):
    inputs, tables = snakemake.input, []
    prints = read_own_table(inputs.prints)
    for group, files in ((COHORT, inputs.cohort), (RANDOM, inputs.random), (FORCED, inputs.forced)):
        folders = print_folders(files)
        if group == COHORT:
            fingers = fingers_by_key(prints)
            basis = f"The first print of each finger, of: {basis_of(prints)}"
        else:
            fingers = {key: key for key in folders}
            basis = f"{group.capitalize()}: {describe(map(read_print, folders.values()))}"
        rows = {key: read_print(folders[key]).template for key in first_impressions(fingers)}
        table = sign_table(rows, people_of(fingers), stream(snakemake.params.seed, "signs", group))
        tables.append(table.assign(group=group, basis=basis))
    write_table(snakemake.output[0], pd.concat(tables))
