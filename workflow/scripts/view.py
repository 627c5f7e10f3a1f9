import json
from pathlib import Path
from urllib.parse import unquote

from miseal.base.atomic import atomic_path
from miseal.store.analysed import read_print
from miseal.store.results import read_separation
from miseal.viewer.commands import workflow_command
from miseal.viewer.index import thumbnail
from miseal.viewer.page import Page, print_page
from miseal.workflow.job import logged, print_folder

with logged(snakemake):
    params, page = snakemake.params, Path(snakemake.output.page)
    analysed = read_print(print_folder(snakemake.input.analysed))
    separation = read_separation(print_folder(snakemake.input.separated))
    command = workflow_command(analysed, json.loads(unquote(params.settings)), params.in_sheet)
    links = {side: f"../{key}/{page.name}" for side, key in params.neighbours.items()}
    links["index"] = f"../../{params.index}"
    Page(print_page(analysed, separation, command, links)).save(page, force=True)
    with atomic_path(snakemake.output.thumbnail) as temporary:
        temporary.write_bytes(thumbnail(analysed))
