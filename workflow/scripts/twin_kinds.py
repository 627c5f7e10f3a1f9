import pandas as pd

from miseal.base.provenance import describe
from miseal.io.tables import read_own_table, write_table
from miseal.store.analysed import read_print
from miseal.store.results import read_separation
from miseal.studies.pairs import twin_kinds
from miseal.studies.roster import fingers_by_key
from miseal.workflow.job import basis_of, logged, print_folders

with logged(snakemake):
    inputs, params = snakemake.input, snakemake.params
    prints, ranking = read_own_table(inputs.prints), read_own_table(inputs.ranking)
    folders = {
        name: print_folders([*inputs[name], *inputs[f"twins_{name}"]])
        for name in ("analysed", *twin_kinds.SUFFIXES)
    }

    def load(key):
        found = {prior: read_separation(folders[prior][key]) for prior in twin_kinds.SUFFIXES}
        return read_print(folders["analysed"][key]), found

    ranked = zip(ranking["a"], ranking["b"], strict=True)
    pairs = twin_kinds.pairs_by_kind(
        params.twins, ranked, fingers_by_key(prints), params.pairs, params.seed
    )
    effects = twin_kinds.pair_effects(pairs, load, params.draws, params.seed, **params.matching)
    published = pd.read_csv(inputs.published, sep="\t", index_col="quantity")["paper"]
    headline = twin_kinds.compare_kinds(effects, published)

    twins = describe(map(read_print, print_folders(inputs.twins_analysed).values()))
    for file, table in ((snakemake.output.effects, effects), (snakemake.output.headline, headline)):
        bases = [twin_kinds.basis_of_kind(kind, twins, basis_of(prints)) for kind in table["kind"]]
        write_table(file, table.assign(basis=bases))
