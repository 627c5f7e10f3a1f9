from miseal.io.analysed import read_print
from miseal.io.curves import write_curves
from miseal.io.job import logged, print_folder
from miseal.io.results import read_separation
from miseal.process.model import Model
from miseal.seeds import stream
from miseal.studies.model.model_fit import fit_curves, posterior_draw, tested_summary

with logged(snakemake):
    analysed = read_print(print_folder(snakemake.input.analysed))
    separation = read_separation(print_folder(snakemake.input.separated))
    model = Model(analysed.fields.intensity, **separation.summary["radii"])
    rng = stream(snakemake.params.seed, "envelope", snakemake.wildcards.key)
    curves = fit_curves(
        analysed.minutiae[["x", "y"]].to_numpy(dtype=float)[separation.posterior.used],
        model,
        posterior_draw(separation.posterior, rng),
        tested_summary(model, analysed.fields.scale),
        snakemake.params.draws,
        rng,
    )
    write_curves(snakemake.output[0], *curves)
