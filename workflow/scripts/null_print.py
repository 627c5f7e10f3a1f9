from miseal.base.atomic import staged_folder
from miseal.io.tables import read_own_table
from miseal.reading.intake import Intake
from miseal.store.analysed import write_print
from miseal.studies.paper.all_random import all_random_print
from miseal.workflow.job import logged

with logged(snakemake), staged_folder(snakemake.output[0]) as stage:
    params, key = snakemake.params, snakemake.wildcards.key
    intensity = read_own_table(snakemake.input[0])["spiral_intensity"].iloc[0]
    write_print(stage, all_random_print(key, intensity, params.seed, Intake(**params.intake)))
