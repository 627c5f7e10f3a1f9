import pandas as pd

from miseal.io.tables import read_own_table, write_table
from miseal.studies.model.smoothing import pool_sweep
from miseal.studies.model.smoothing_summary import smoothing_summary
from miseal.studies.roster import fingers_by_key
from miseal.workflow.job import basis_of, logged, print_folders

with logged(snakemake):
    prints = read_own_table(snakemake.input.prints)
    fingers, sweeps = fingers_by_key(prints), []
    bases = {
        "cohort": basis_of(prints),
        "negative": basis_of(read_own_table(snakemake.input.null_prints)),
        "positive": f"{len(print_folders(snakemake.input.positive))} synthetic prints, read alike.",
    }
    for group, basis in bases.items():
        folders = print_folders(snakemake.input[group])
        patches, counts = (
            pd.concat(
                read_own_table(folder / file).assign(finger=fingers.get(key, key))
                for key, folder in folders.items()
            )
            for file in ("patches.csv", "counts.csv")
        )
        sweeps.append(pool_sweep(patches, counts).assign(group=group, basis=basis))
    sweep = pd.concat(sweeps)
    write_table(snakemake.output.sweep, sweep)
    basis = "{cohort} Negative control: {negative} Positive control: {positive}".format(**bases)
    write_table(snakemake.output.summary, smoothing_summary(sweep).assign(basis=basis))
