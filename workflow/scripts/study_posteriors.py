from miseal.fingerprint import Radii, separate_print
from miseal.io.analysed import read_print
from miseal.io.job import logged, print_folder
from miseal.io.results import write_separation
from miseal.process.model import Priors
from miseal.seeds import derive_seed
from miseal.separation import Sampling

with logged(snakemake):
    params, analysed = snakemake.params, read_print(print_folder(snakemake.input))
    for label_prior, files in snakemake.output.items():
        found = separate_print(
            analysed,
            Radii(**params.radii),
            Priors(**params.priors, label_prior=label_prior),
            Sampling("collapsed"),
            derive_seed(params.seed, "study posterior", label_prior, snakemake.wildcards.key),
        )
        print(*found.summary["warnings"], sep="\n")
        write_separation(print_folder(files), found)
