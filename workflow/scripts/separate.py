from miseal.pipeline.answer import answer_print
from miseal.pipeline.paper.print_model import Radii
from miseal.pipeline.paper.sampling import Sampling
from miseal.process.strauss.model import Priors
from miseal.store.analysed import read_print
from miseal.store.results import read_separation, write_separation
from miseal.workflow.job import logged, print_folder

with logged(snakemake):
    params = snakemake.params
    found, _ = answer_print(
        read_print(print_folder(snakemake.input.analysed)),
        Radii(**params.radii),
        Priors(**params.priors),
        Sampling(**params.sampling),
        params.seed,
        signed=read_separation(print_folder(snakemake.input.signed)),
    )
    print(*found.summary["warnings"], sep="\n")
    write_separation(print_folder(snakemake.output), found)
