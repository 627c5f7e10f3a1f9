from miseal.base.atomic import staged_folder
from miseal.figures.screen import write_screen_copy
from miseal.workflow.job import logged, print_folders

with logged(snakemake), staged_folder(snakemake.output[0]) as stage:
    for key, file in zip(print_folders(snakemake.input), snakemake.input, strict=True):
        write_screen_copy(file, stage / f"{key}.jpg")
