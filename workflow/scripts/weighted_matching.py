import numpy as np
import pandas as pd

from miseal.io.tables import read_own_table, write_table
from miseal.store.analysed import read_print
from miseal.store.results import LABELS
from miseal.studies.pairs.weighting import SCORE_COLUMNS
from miseal.studies.pairs.weighting_summary import compare_matchers, scored_pairs, why_unsupported
from miseal.studies.roster import fingers_by_key
from miseal.workflow.job import basis_of, logged, print_folders

with logged(snakemake):
    inputs, params = snakemake.input, snakemake.params
    prints, ranking = read_own_table(inputs.prints), read_own_table(inputs.ranking)
    fingers, labelled, tables = fingers_by_key(prints), print_folders(inputs.labelled), {}
    if not (reason := why_unsupported(fingers)):
        minutiae = {
            key: np.column_stack(
                [read_print(folder).template, read_own_table(labelled[key] / LABELS)["p_necessary"]]
            )
            for key, folder in print_folders(inputs.analysed).items()
        }
        ranked = zip(ranking["a"], ranking["b"], strict=True)
        scores = scored_pairs(minutiae, fingers, ranked, params.seed, **params.matching)
        if scores[SCORE_COLUMNS].to_numpy().any():
            tables = {"scores": scores, **compare_matchers(scores, fingers, params.seed)._asdict()}
        reason = "every score is 0. The matcher needs several minutiae with directions a print."
    for name, file in snakemake.output.items():
        table = tables.get(name, pd.DataFrame({"skipped": [reason]}))
        write_table(file, table.assign(basis=basis_of(prints)))
