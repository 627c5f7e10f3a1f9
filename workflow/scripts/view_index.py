from pathlib import Path

from miseal.io.tables import read_own_table
from miseal.store.documents import read_document
from miseal.viewer.index import Card, index_page
from miseal.viewer.page import Page
from miseal.workflow.job import basis_of, logged

with logged(snakemake) as tell:
    inputs, index = snakemake.input, Path(snakemake.output[0])
    cards = [
        Card(
            read_document(Path(summary)),
            *(Path(file).relative_to(index.parent).as_posix() for file in files),
        )
        for summary, *files in zip(inputs.summaries, inputs.pages, inputs.thumbnails, strict=True)
    ]
    prints = read_own_table(inputs.prints)
    left_out = {row.name: row.reason for row in prints[~prints["usable"]].itertuples()}
    Page(index_page(snakemake.params.cohort, basis_of(prints), cards, left_out)).save(
        index, force=True
    )
    tell(f"Open {index} in a browser.")
