from miseal.io.images import write_image
from miseal.io.minutiae import write_minutiae
from miseal.prints.synthetic.controls import negative_control, positive_control
from miseal.prints.synthetic.generator import synthetic_print
from miseal.workflow.job import logged

MAKERS = {"finger": synthetic_print, "negative": negative_control, "positive": positive_control}

with logged(snakemake):
    recipe = dict(snakemake.params.recipe)
    made = MAKERS[recipe.pop("kind", "finger")](snakemake.params.seed, **recipe)
    write_minutiae(snakemake.output.truth, made.minutiae)
    write_image(snakemake.output.image, made.scan)
