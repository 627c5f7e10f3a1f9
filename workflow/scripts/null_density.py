import pandas as pd

from miseal.io.tables import read_own_table, write_table
from miseal.reading.intake import Intake
from miseal.studies.paper.all_random import cohort_density, spiral_intensity
from miseal.workflow.job import basis_of, logged

with logged(snakemake):
    params, patches = snakemake.params, read_own_table(snakemake.input[0])
    density = cohort_density(patches)
    spirals = spiral_intensity(density, params.seed, Intake(**params.intake), params.pilots)
    row = {"cohort_density": density, "spiral_intensity": spirals, "basis": basis_of(patches)}
    write_table(snakemake.output[0], pd.DataFrame([row]))
