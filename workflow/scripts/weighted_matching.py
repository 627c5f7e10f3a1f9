import numpy as np
import pandas as pd

from miseal.io.tables import read_own_table, write_table
from miseal.store.analysed import read_print
from miseal.store.results import LABELS
from miseal.studies.pairs.labels import SOURCES
from miseal.studies.pairs.weighting_summary import study_labels, why_unsupported
from miseal.studies.roster import fingers_by_key
from miseal.workflow.job import basis_of, logged, print_folders

COMPARED = ("none", "signed", "chance")


def labelled(source):
    """Each print's rows of x, y, angle and the probability, stretched to run from 0 to 1."""
    return {
        key: np.column_stack(
            [
                templates[key],
                (read_own_table(folder / LABELS)[source.column] / source.most).clip(0, 1),
            ]
        )
        for key, folder in print_folders(snakemake.input[source.answer]).items()
    }


with logged(snakemake):
    inputs, params = snakemake.input, snakemake.params
    prints, ranking = read_own_table(inputs.prints), read_own_table(inputs.ranking)
    fingers, found = fingers_by_key(prints), []
    if not (reason := why_unsupported(fingers)):
        templates = {
            k: read_print(one).template for k, one in print_folders(inputs.analysed).items()
        }
        ranked = list(zip(ranking["a"], ranking["b"], strict=True))
        for name in COMPARED:
            rows = labelled(SOURCES[name])
            found.append(study_labels(name, rows, fingers, ranked, params.seed, **params.matching))
        reason = "every score is 0. The matcher needs several minutiae with directions a print."
    for name, file in snakemake.output.items():
        tables = [one[name] for one in found if one] or [pd.DataFrame({"skipped": [reason]})]
        write_table(file, pd.concat(tables).assign(basis=basis_of(prints)))
