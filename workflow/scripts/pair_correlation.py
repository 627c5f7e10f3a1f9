from miseal.base.seeds import stream
from miseal.io.tables import write_table
from miseal.process.model import Model
from miseal.store.analysed import read_print
from miseal.store.results import read_separation
from miseal.studies.paper.fits import posterior_mean
from miseal.studies.paper.pair_correlation import print_curves
from miseal.workflow.job import logged, print_folder

with logged(snakemake):
    analysed = read_print(print_folder(snakemake.input.analysed))
    summary = read_separation(print_folder(snakemake.input.separated)).summary
    curves = print_curves(
        analysed.minutiae[["x", "y"]].to_numpy(dtype=float),
        Model(analysed.fields.intensity, **summary["radii"]),
        posterior_mean(summary),
        summary["priors"]["lambda_0"],
        analysed.fields.scale,
        snakemake.params.draws,
        stream(snakemake.params.seed, "pair correlation", snakemake.wildcards.key),
    )
    write_table(snakemake.output[0], curves.assign(print=analysed.name))
