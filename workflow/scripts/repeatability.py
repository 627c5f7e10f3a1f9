from functools import lru_cache

import pandas as pd

from miseal.io.tables import read_own_table, write_table
from miseal.store.analysed import read_print
from miseal.store.results import LABELS
from miseal.studies.pairs import pairings
from miseal.studies.pairs.labels import SOURCES
from miseal.studies.pairs.repeatability import compare_impressions, impression
from miseal.studies.pairs.repeatability_summary import binned_repeatability, summarise_repeatability
from miseal.studies.roster import fingers_by_key
from miseal.workflow.job import basis_of, logged, print_folders

ANSWERS = {source.answer for source in SOURCES.values()}

with logged(snakemake):
    params, prints = snakemake.params, read_own_table(snakemake.input.prints)
    folders = {name: print_folders(snakemake.input[name]) for name in ("analysed", *ANSWERS)}

    @lru_cache(pairings.MOST_IMPRESSIONS)
    def load(key):
        p = {
            name: read_own_table(folders[one.answer][key] / LABELS)[one.column]
            for name, one in SOURCES.items()
        }
        return impression(read_print(folders["analysed"][key]), p, **params.cylinders)

    fingers, tables = fingers_by_key(prints), {}
    reason = pairings.NO_SECOND_IMPRESSION
    if genuine := pairings.genuine_pairs(fingers, params.seed):
        tried = genuine + pairings.unrelated_pairs(fingers, params.seed)
        tables["pairs"], totals = compare_impressions(tried, fingers, load)
        reason = (
            f"no pair of impressions could be aligned ({len(genuine)} tried). They must overlap, "
            "and their minutiae need directions."
        )
        if totals:
            tables["headline"] = summarise_repeatability(tables["pairs"], totals)
            tables["bins"] = binned_repeatability(totals)
    for name, file in snakemake.output.items():
        table = tables.get(name, pd.DataFrame({"skipped": [reason]}))
        write_table(file, table.assign(basis=basis_of(prints)))
