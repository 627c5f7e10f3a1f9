from miseal.base.seeds import derive_seed
from miseal.pipeline.paper.print_model import Radii, separate_print
from miseal.pipeline.paper.sampling import Sampling
from miseal.process.strauss.model import Priors
from miseal.store.analysed import read_print
from miseal.store.results import write_separation
from miseal.workflow.job import logged, print_folder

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
