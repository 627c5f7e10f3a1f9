from miseal.base.seeds import stream
from miseal.io.tables import write_table
from miseal.pipeline.paper.print_model import Radii
from miseal.process.strauss.model import Priors
from miseal.store.analysed import read_print
from miseal.studies.model.smoothing import sweep_print
from miseal.workflow.job import logged, print_folder

with logged(snakemake):
    params = snakemake.params
    patches, counts = sweep_print(
        read_print(print_folder(snakemake.input)),
        Radii(**params.radii),
        Priors(**params.priors),
        params.sampled,
        stream(params.seed, "smoothing", snakemake.wildcards.key),
    )
    write_table(snakemake.output.patches, patches)
    write_table(snakemake.output.counts, counts)
