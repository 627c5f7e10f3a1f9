import pandas as pd

from miseal.base.provenance import describe
from miseal.io.tables import read_own_table, write_table
from miseal.matching.alignment import descriptor
from miseal.store.analysed import read_print
from miseal.studies.pairs.lookalikes import look_alike_pairs
from miseal.studies.roster import fingers_by_key
from miseal.workflow.job import basis_of, logged, print_folders

WHAT = {
    "named twins": "Twins as named in the configuration.",
    "synthetic twins": "Synthetic twins: one orientation and frequency, grown from two seeds.",
    "look-alikes": "Look-alikes, not twins: the two fingers whose orientations agree best.",
}

with logged(snakemake):
    kind, prints = snakemake.params.kind, read_own_table(snakemake.input.prints)
    folders = print_folders(snakemake.input.analysed)
    if kind == "look-alikes":
        fields = {key: descriptor(read_print(folder).fields) for key, folder in folders.items()}
        pairs = look_alike_pairs(fields, fingers_by_key(prints))
    else:
        pairs = pd.DataFrame(snakemake.params.pairs, columns=["a", "b"])
    bases = [
        f"{WHAT[kind]} {describe(read_print(folders[key]) for key in pair)}"
        for pair in zip(pairs["a"], pairs["b"], strict=True)
    ]
    pairs = pairs.assign(kind=kind, basis=bases)
    if pairs.empty:
        reason = f"there is no pair of usable prints of different fingers to serve as {kind}."
        pairs = pd.DataFrame({"skipped": [reason], "basis": basis_of(prints)})
    write_table(snakemake.output[0], pairs)
