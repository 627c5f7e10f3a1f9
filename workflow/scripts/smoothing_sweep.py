from miseal.fingerprint import Radii
from miseal.io.analysed import read_print
from miseal.io.job import logged, print_folder
from miseal.io.tables import write_table
from miseal.process.model import Priors
from miseal.seeds import stream
from miseal.studies.model.smoothing import sweep_print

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
