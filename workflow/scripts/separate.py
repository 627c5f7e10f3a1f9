from miseal.fingerprint import Radii, separate_print
from miseal.io.analysed import read_print
from miseal.io.job import logged, print_folder
from miseal.io.results import write_separation
from miseal.process.model import Priors
from miseal.seeds import derive_seed
from miseal.separation import Sampling

with logged(snakemake):
    params = snakemake.params
    found = separate_print(
        read_print(print_folder(snakemake.input)),
        Radii(**params.radii),
        Priors(**params.priors),
        Sampling(**params.sampling),
        derive_seed(params.seed, "separate", snakemake.wildcards.key),
    )
    print(*found.summary["warnings"], sep="\n")
    write_separation(print_folder(snakemake.output), found)
