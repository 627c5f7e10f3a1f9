import pandas as pd

from miseal.base.seeds import stream
from miseal.io.tables import write_table
from miseal.process.strauss.model import Model
from miseal.store.analysed import read_print
from miseal.store.results import read_separation
from miseal.studies.paper.fits import posterior_mean
from miseal.studies.paper.pair_correlation import (
    compiled_curves,
    observed_curves,
    simulated_patterns,
)
from miseal.workflow.job import logged, print_folder

with logged(snakemake):
    analysed = read_print(print_folder(snakemake.input.analysed))
    summary = read_separation(print_folder(snakemake.input.separated)).summary
    points, scale = analysed.minutiae[["x", "y"]].to_numpy(dtype=float), analysed.fields.scale
    model = Model(analysed.fields.intensity, **summary["radii"])
    points = points[model.contains(points)]
    simulated = simulated_patterns(
        len(points),
        model,
        posterior_mean(summary),
        scale,
        snakemake.params.draws,
        stream(snakemake.params.seed, "pair correlation", snakemake.wildcards.key),
    )
    setting = model, summary["priors"]["lambda_0"], scale
    if snakemake.params.by_spatstat:
        observed = observed_curves(points, *setting)
    else:
        observed = compiled_curves({"observed": [points]}, *setting)
    curves = pd.concat([observed, compiled_curves(simulated, *setting)])
    write_table(snakemake.output[0], curves.assign(print=analysed.name))
