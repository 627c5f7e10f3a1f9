import json
from pathlib import Path
from urllib.parse import unquote

from miseal.io.tables import write_table
from miseal.store.analysed import RECORD
from miseal.store.documents import read_document, write_document
from miseal.studies.roster import roster
from miseal.workflow.job import logged, print_folders

with logged(snakemake) as tell:
    params, folders = snakemake.params, print_folders(snakemake.input)
    records = {key: read_document(folder / RECORD) for key, folder in folders.items()}
    told = json.loads(unquote(params.told))
    fingers = [one["finger"] for one in told]
    prints = roster(records, fingers, params.cohort, params.on_unusable == "skip", told)
    left_out = prints[~prints["usable"]]
    for refused in left_out.itertuples():
        tell(f"Going on without {refused.name}: {refused.reason}")
    write_table(snakemake.output.prints, prints)
    if len(warned := prints[prints["warnings"] != ""]):
        first = warned.iloc[0]
        tell(f"{len(warned)} print(s) have warnings in {snakemake.output.prints}.")
        tell(f"Warning: {first['name']}: {first['warnings']}")
    unreadable = prints[prints["usable"] & ~prints["readable"]]
    for name in unreadable["name"]:
        tell(f"{name} has marks but no readable ridges: the figures and studies go on without it.")
    keys = {"keys": list(left_out["key"]), "unreadable": list(unreadable["key"])}
    write_document(Path(snakemake.output.left_out), keys | {"origin": params.origin or None})
