import pandas as pd

from miseal.io.tables import read_own_table, write_table
from miseal.store.results import read_separation
from miseal.studies.paper.label_dependence import dependence_table, example_pair, example_table
from miseal.workflow.job import basis_of, logged, print_folders

with logged(snakemake):
    tables, names = [], {}
    for key, folder in print_folders(snakemake.input.separated).items():
        found = read_separation(folder)
        points = found.table[["x", "y"]].to_numpy(dtype=float)
        pairs = dependence_table(points, found.posterior, **found.summary["radii"])
        names[key] = found.summary["name"]
        pairs.insert(0, "print", names[key])
        tables.append(pairs)
    pairs = pd.concat(tables, ignore_index=True)
    basis = basis_of(read_own_table(snakemake.input.prints))
    write_table(snakemake.output.pairs, pairs.assign(basis=basis))
    example = example_table(example_pair(pairs, names[snakemake.params.shown]))
    write_table(snakemake.output.table1, example.assign(basis=basis))
