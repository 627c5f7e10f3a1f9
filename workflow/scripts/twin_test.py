import pandas as pd

from miseal.base.errors import InputError
from miseal.base.seeds import stream
from miseal.io.tables import read_own_table, write_table
from miseal.store.analysed import read_print
from miseal.store.results import read_separation
from miseal.studies.pairs.characteristicness import summarise_scores
from miseal.studies.pairs.twins import twin_scores
from miseal.workflow.job import basis_of, logged, print_folders

with logged(snakemake):
    params, pairs = snakemake.params, read_own_table(snakemake.input.pairs)
    analysed, separated = map(print_folders, (snakemake.input.analysed, snakemake.input.separated))
    scores, tests = [], []
    for pair in () if "skipped" in pairs else pairs.itertuples():
        both = [(read_print(analysed[k]), read_separation(separated[k])) for k in (pair.a, pair.b)]
        rng = stream(params.seed, "twin test", pair.a, pair.b)
        try:
            drawn = twin_scores(*both, rng, params.draws, **params.matching)
        except InputError as error:
            pairs = pd.DataFrame({"skipped": [str(error)], "basis": basis_of(pairs)})
            break
        names = {"a": both[0][0].name, "b": both[1][0].name, "kind": pair.kind}
        scores.append(drawn.assign(**names, basis=pair.basis))
        tests.append({**names, **summarise_scores(drawn), "basis": pair.basis})
    skipped = "skipped" in pairs
    write_table(snakemake.output.scores, pairs if skipped else pd.concat(scores))
    write_table(snakemake.output.test, pairs if skipped else pd.DataFrame(tests))
