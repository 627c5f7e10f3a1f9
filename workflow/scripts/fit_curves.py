from miseal.base.seeds import stream
from miseal.process.strauss.model import Model
from miseal.store.analysed import read_print
from miseal.store.curves import write_curves
from miseal.store.results import read_separation
from miseal.studies.model.model_fit import fit_curves, posterior_draw, tested_summary
from miseal.workflow.job import logged, print_folder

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
