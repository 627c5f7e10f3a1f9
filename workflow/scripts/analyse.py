from dataclasses import replace
from pathlib import Path

from miseal.errors import InputError
from miseal.intake import Intake, analyse_files
from miseal.io.analysed import write_print, write_refusal
from miseal.io.atomic import staged_folder
from miseal.io.job import logged

with logged(snakemake), staged_folder(snakemake.output[0]) as stage:
    params, intake = snakemake.params, Intake(**snakemake.params.intake)
    files = [snakemake.input.get(kind) for kind in ("image", "roi", "minutiae")]
    # A wrong setting is no fault of the print, so it must not pass for a refusal.
    intake.print_settings()
    try:
        analysed = analyse_files(params.name, *(file and Path(file) for file in files), intake)
    except InputError as error:
        print(error)
        write_refusal(stage, params.name, str(error))
    else:
        print(*analysed.notes, *analysed.warnings, sep="\n")
        write_print(stage, replace(analysed, synthetic=params.synthetic))
