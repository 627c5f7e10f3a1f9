from pathlib import Path

from miseal.figures.overview import overview
from miseal.io.figures import write_figure
from miseal.process.strauss.model import Model
from miseal.store.analysed import read_print
from miseal.store.results import read_separation
from miseal.workflow.job import logged, print_folder

with logged(snakemake):
    analysed = read_print(print_folder(snakemake.input.analysed))
    separation = read_separation(print_folder(snakemake.input.separated))
    radii = separation.summary.get("radii")
    model = radii and Model(analysed.fields.intensity, **radii)
    write_figure(overview(separation, model, analysed.pixels), Path(snakemake.output[0]))
