from miseal.base.atomic import staged_folder
from miseal.pipeline.analysis import prepare_files
from miseal.reading.intake import Intake
from miseal.store.prepared import write_prepared
from miseal.workflow.job import logged
from miseal.workflow.links import users_path
from miseal.workflow.stages import unless_refused

with logged(snakemake), staged_folder(snakemake.output[0]) as folder:
    name, intake = snakemake.params.name, Intake(**snakemake.params.intake)
    inputs = map(snakemake.input.get, ("image", "roi", "minutiae"))
    files = [file and users_path(file) for file in inputs]
    if prepared := unless_refused(folder, name, lambda: prepare_files(name, *files, intake)):
        write_prepared(folder, prepared)
