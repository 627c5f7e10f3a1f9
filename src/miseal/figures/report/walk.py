"""The report's walk through the paper's figures and table, each with the claims that it bears."""

from collections.abc import Iterator, Mapping
from pathlib import Path

import pandas as pd

from miseal.figures.report.claims import CLAIMS, Claim, claim_verdict, rows_of
from miseal.figures.report.exhibits import (
    EXHIBITS,
    TABLE_1_COLUMNS,
    TABLE_1_ROWS,
    Exhibit,
    Run,
    table1_rows,
)
from miseal.figures.report.markup import (
    anchor,
    element,
    grid,
    jump,
    link,
    paragraphs,
    picture,
    wrap,
)
from miseal.figures.report.numbers import badge, numbers_table

LINKS = "Links lead to files in the run's folder, so they work only if this page stays in it."


def jump_to(name: str) -> str:
    """A link to the exhibit of that name."""
    return next(jump(name, exhibit.label) for exhibit in EXHIBITS if exhibit.name == name)


def walk(
    comparison: pd.DataFrame,
    run: Run | None,
    figures: Mapping[str, Path],
    captions: Mapping[str, str],
) -> Iterator[str]:
    """`figures` and `captions` go by the exhibits' names. The findings need a `run`."""
    yield element("h2", "Figures 1 to 10 and Table 1")
    yield wrap("p", [" · ".join(jump_to(exhibit.name) for exhibit in EXHIBITS)])
    yield element("p", LINKS, "basis")
    for exhibit in EXHIBITS:
        parts = [anchor(exhibit.name), element("h3", f"{exhibit.label}. {exhibit.title}")]
        parts.append(_led_by("The paper found.", exhibit.paper_found))
        if run:
            parts.append(_led_by("We find.", exhibit.finding(run)))
        if exhibit.name in figures:
            parts.append(picture(figures[exhibit.name], f"{exhibit.label}. {exhibit.title}"))
        elif run and not exhibit.is_figure:
            parts += _table1(run.tables["table1"])
        if exhibit.name in captions:
            parts += paragraphs(captions[exhibit.name], "basis")
        if run:
            parts.append(_files(exhibit, run))
        parts += [_claim(claim, comparison) for claim in CLAIMS if claim.figure == exhibit.name]
        yield wrap("section", parts, "exhibit")


def _led_by(lead: str, text: str) -> str:
    return wrap("p", [element("strong", lead), element("span", f" {text}")])


def _table1(cells: pd.DataFrame) -> list[str]:
    if cells.empty:
        return []
    rows = (
        [element("td", heading), *(element("td", count, "number") for count in counts)]
        for heading, counts in zip(TABLE_1_ROWS, table1_rows(cells), strict=True)
    )
    basis = f"Two minutiae of the print {cells['print'].iloc[0]}, from: {cells['basis'].iloc[0]}"
    return [grid(TABLE_1_COLUMNS, rows), element("p", basis, "basis")]


def _files(exhibit: Exhibit, run: Run) -> str:
    parts = []
    if exhibit.is_figure:
        forms = (link(f"figures/{exhibit.name}.{kind.lower()}", kind) for kind in ("PDF", "PNG"))
        parts.append(f"{exhibit.label} as {' or '.join(forms)}.")
    if files := exhibit.data_files(run):
        parts.append(f"Its data: {', '.join(link(file, file) for file in files)}.")
    return wrap("p", [" ".join(parts)], "files")


def _claim(claim: Claim, comparison: pd.DataFrame) -> str:
    rows = rows_of(claim, comparison)
    word, control = claim_verdict(rows)
    bases = [*rows["basis"].unique()]
    bases += [f"Control: {basis}" for basis in rows["control_basis"].unique() if basis]
    parts = [
        element("h4", f"Section {claim.section} claims: {claim.words}"),
        wrap("p", [badge(word), element("span", f" {control}")]),
        numbers_table(rows),
        element("p", claim.remark),
        element("p", " ".join(bases), "basis"),
    ]
    return wrap("div", parts, "claim")
