from dataclasses import replace

from miseal.errors import InputError
from miseal.intake import Intake, analyse_files
from miseal.io.analysed import write_print, write_refusal
from miseal.io.atomic import staged_folder
from miseal.io.job import logged
from miseal.io.links import users_path

with logged(snakemake), staged_folder(snakemake.output[0]) as stage:
    params, intake = snakemake.params, Intake(**snakemake.params.intake)
    inputs = map(snakemake.input.get, ("image", "roi", "minutiae"))
    files = [file and users_path(file) for file in inputs]
    # A wrong setting is no fault of the print, so it must not pass for a refusal.
    intake.print_settings()
    try:
        analysed = analyse_files(params.name, *files, intake)
    except InputError as error:
        print(error)
        write_refusal(stage, params.name, str(error))
    else:
        print(*analysed.notes, *analysed.warnings, sep="\n")
        write_print(stage, replace(analysed, synthetic=params.synthetic))
