from dataclasses import replace

from miseal.base.atomic import staged_folder
from miseal.base.errors import InputError
from miseal.pipeline.analysis import analyse_files
from miseal.reading.intake import Intake
from miseal.store.analysed import write_print, write_refusal
from miseal.workflow.job import logged
from miseal.workflow.links import users_path

with logged(snakemake), staged_folder(snakemake.output[0]) as stage:
    params, intake = snakemake.params, Intake(**snakemake.params.intake)
    inputs = map(snakemake.input.get, ("image", "roi", "minutiae"))
    files = [file and users_path(file) for file in inputs]
    try:
        analysed = analyse_files(params.name, *files, intake)
    except InputError as error:
        print(error)
        write_refusal(stage, params.name, str(error))
    else:
        print(*analysed.notes, *analysed.warnings, sep="\n")
        write_print(stage, replace(analysed, synthetic=params.synthetic))
