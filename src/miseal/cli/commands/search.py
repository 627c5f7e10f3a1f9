"""`miseal search`."""

from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

import click

from miseal.base.defaults import given
from miseal.base.errors import InputError
from miseal.base.settings import WEIGHING
from miseal.cli import batch, options
from miseal.cli.commands.gallery import fill
from miseal.cli.commands.weigh import SEARCH, narrowing
from miseal.cli.help import GroupedCommand
from miseal.cli.inputs import gather
from miseal.cohorts.member import Member, key_of
from miseal.store.saving import Output, saving_file

if TYPE_CHECKING:
    from pandas import DataFrame

    from miseal.pipeline.weighing.scoring import Search
    from miseal.reading.side import Side

INDEX, MOST_PAGES = "index.html", 10
EXAMPLES = """
miseal search fragment.png --gallery gallery --out ranking.csv --pages candidates
miseal search probes --gallery scans --top all --out ranking.csv
"""


@click.command(cls=GroupedCommand, epilog=EXAMPLES)
@options.files()
@options.option(
    options.FILES, "--gallery", "GALLERY", "What miseal gallery wrote, or a folder of prints.",
    type=options.PATH, required=True,
)  # fmt: skip
@options.option(options.FILES, "--out", "FILE", "A CSV file.", "standard output", type=options.PATH)
@options.option(
    options.FILES, "--pages", "DIR",
    f"A folder for a list of candidates, with a page for each probe's first {MOST_PAGES}.",
    type=options.PATH,
)  # fmt: skip
@options.force
@options.batch
@options.declared(SEARCH, "top", among=WEIGHING)
@narrowing
@options.image
@options.marks
@options.region
@options.template
def search(
    files: tuple[Path, ...],
    gallery: Path,
    out: Path | None,
    pages: Path | None,
    force: bool,
    on_unusable: str | None,
    jobs: int | None,
    top: str | None,
    max_turn: float | None,
    no_mirror: bool,
    roi: Path | None,
    minutiae: Path | None,
    **settings: Any,
) -> None:
    """Rank a gallery's references for each probe.

    Each candidate has the likelihood ratio of miseal weigh, and the number of strangers that would
    be expected to score as high in a gallery of this size. The options of reading are the probes'.
    """
    inputs = gather(files, settings, templates=True, roi=roi, minutiae=minutiae)

    import pandas as pd

    from miseal.api.galleries import sides_of
    from miseal.io.tables import table_text, write_table
    from miseal.pipeline.weighing import ranking, scoring, sentences
    from miseal.store.gallery import is_gallery, read_gallery

    chosen, read = scoring.Search(**given(max_turn=max_turn), mirror=not no_mirror), inputs.files
    if not gallery.exists():
        raise InputError(f"{gallery}: there is no such gallery or folder. Check the path.")
    with ExitStack() as stack:
        plain = dict.fromkeys(settings)
        prints = None if is_gallery(gallery) else gather([gallery], plain, templates=True)
        read = [*read, *(prints.files if prints else ())]
        file = out and stack.enter_context(saving_file(out, force, read))
        output = stack.enter_context(Output(pages, force, read)) if pages else None
        if output:
            output.expect([INDEX])
        stage = output.stage() if output else None
        if prints:
            gallery = Path(stack.enter_context(TemporaryDirectory()))
            fill(gallery, prints, plain, jobs)
        references = read_gallery(gallery)

        def rank(member: Member, refuse: batch.Refuse) -> Iterator[batch.Outcome]:
            for side in sides_of(member, settings, refuse):
                count = top or WEIGHING["top"].default
                table = ranking.ranking(side, references, chosen, count, jobs)
                flags = (
                    settings | member.settings | {"roi": member.roi, "minutiae": member.minutiae}
                )
                flags |= {"probe": member.image, "max_turn": max_turn, "no_mirror": no_mirror}
                names = _write_pages(stage, side, table, gallery, chosen, flags) if stage else []
                yield batch.Outcome(side.name, side.notes, side.warnings, (table, names))

        # One probe after another, each on all cores, so that they share the gallery's memory.
        done = [
            one.value for one in batch.usable(batch.run(rank, inputs, "Searching", 1, on_unusable))
        ]
        ranked = pd.concat([table for table, _ in done], ignore_index=True)
        if output and stage:
            from miseal.viewer.candidates import candidates_page
            from miseal.viewer.page import Page

            listing = candidates_page(ranked, [name for _, names in done for name in names])
            Page(listing).save(stage / INDEX)
            batch.name_others(output, ["*.html"], output.land(stage))
        if file:
            write_table(file, ranked)
    say = partial(click.echo, err=out is None)
    if out is None:
        click.echo(table_text(ranked), nl=False)
    for row in ranked[ranked["rank"] == 1][:MOST_PAGES].to_dict("records"):
        say(sentences.first_candidate(row, references.batch.size))
    say(sentences.LIMITS)
    if written := [str(path) for path in (out, pages and pages / INDEX) if path]:
        say(f"Wrote {' and '.join(written)}")


def _write_pages(
    folder: Path,
    probe: "Side",
    table: "DataFrame",
    gallery: Path,
    chosen: "Search",
    flags: dict[str, Any],
) -> list[str | None]:
    """The name of each row's page, if it has one."""
    from miseal.api.galleries import stored_reference
    from miseal.pipeline.weighing.answer import weigh_sides
    from miseal.viewer.commands import shell_weighing
    from miseal.viewer.comparison import comparison_page
    from miseal.viewer.page import Page

    names = [f"{key_of(probe.name)}-{rank}.html" for rank in table["rank"][:MOST_PAGES]]
    for k, (name, candidate) in enumerate(zip(names, table["reference"], strict=False)):
        reference, charted, reading = stored_reference(gallery, candidate)
        found, image = weigh_sides(probe, reference, chosen, charted), reading.pop("image", None)
        theirs = {f"reference_{key}": value for key, value in reading.items()}
        commands = shell_weighing(found, reference=image, **flags, **theirs)
        links = dict(
            zip(("previous", "index", "next"), [None, *names, None][k : k + 3], strict=True)
        )
        page = comparison_page(found, commands, given(**links | {"index": INDEX}))
        Page(page).save(folder / name)
    return [*names, *[None] * (len(table) - len(names))]
