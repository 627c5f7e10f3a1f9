from pathlib import Path

from miseal.base.atomic import staged_folder
from miseal.pipeline.analysis import fields_of
from miseal.prints.settings import IntensitySettings
from miseal.store.analysed import FIELDS
from miseal.store.fields import write_fields
from miseal.store.prepared import read_prepared
from miseal.workflow.job import logged
from miseal.workflow.stages import first_refusal, unless_refused

with logged(snakemake), staged_folder(snakemake.output[0]) as folder:
    if not first_refusal(snakemake.input):
        prepared = read_prepared(Path(snakemake.input[0]))
        intensity = IntensitySettings(**snakemake.params.intensity)
        if fields := unless_refused(folder, prepared.name, lambda: fields_of(prepared, intensity)):
            write_fields(folder / FIELDS, fields)
