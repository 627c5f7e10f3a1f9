from pathlib import Path

from miseal.figures.overview import overview
from miseal.io.analysed import read_print
from miseal.io.figures import write_figure
from miseal.io.job import logged, print_folder
from miseal.io.results import read_separation
from miseal.process.model import Model

with logged(snakemake):
    analysed = read_print(print_folder(snakemake.input.analysed))
    separation = read_separation(print_folder(snakemake.input.separated))
    model = Model(analysed.fields.intensity, **separation.summary["radii"])
    write_figure(overview(separation, model, analysed.pixels), Path(snakemake.output[0]))
