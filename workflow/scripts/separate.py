from miseal.base.seeds import derive_seed
from miseal.pipeline.print_model import Radii, separate_print
from miseal.pipeline.sampling import Sampling
from miseal.process.model import Priors
from miseal.store.analysed import read_print
from miseal.store.results import write_separation
from miseal.workflow.job import logged, print_folder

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
