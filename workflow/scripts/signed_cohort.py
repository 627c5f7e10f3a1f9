import pandas as pd

from miseal.base.seeds import stream
from miseal.io.tables import read_own_table, write_table
from miseal.store.results import read_separation
from miseal.studies.roster import fingers_by_key, people_by_key
from miseal.studies.signed.cohort import NO_DIRECTIONS, fit_cohort, members_by_name
from miseal.studies.signed.people import first_impressions
from miseal.workflow.job import basis_of, logged, print_folders

with logged(snakemake):
    prints, folders = read_own_table(snakemake.input.prints), print_folders(snakemake.input.signed)
    fingers, names = fingers_by_key(prints, unreadable=True), prints.set_index("key")["name"]
    people = {names[key]: person for key, person in people_by_key(prints, True).items()}
    firsts = first_impressions(fingers)
    members = members_by_name((names[key], read_separation(folders[key])) for key in firsts)
    tables = [pd.DataFrame({"skipped": [NO_DIRECTIONS]})] * 2
    if members:
        tables = fit_cohort(members, people, stream(snakemake.params.seed, "cohort"))
    basis = f"The first print of each finger, taken from {basis_of(prints)}"
    if marks_alone := len(fingers) - len(fingers_by_key(prints)):
        basis += f" Also {marks_alone} marked print(s) without readable ridges."
    for file, table in zip(snakemake.output, tables, strict=True):
        write_table(file, table.assign(basis=basis))
