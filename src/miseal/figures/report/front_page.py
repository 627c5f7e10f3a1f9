"""The report's first page, as HTML: what was found, the paper's claims, the studies, the run."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from miseal.figures.report.claims import CLAIMS, claim_verdict, rows_of
from miseal.figures.report.exhibits import Run
from miseal.figures.report.markup import (
    element,
    folded,
    grid,
    number,
    paragraphs,
    picture,
    table,
    wrap,
)
from miseal.figures.report.numbers import badge, numbers_table
from miseal.figures.report.walk import jump_to, walk
from miseal.studies.paper.comparison import AGREES, DESCRIBES, DIFFERS, NOT_COMPARABLE, SAME_WITHIN

INTRODUCTION = (
    "Where ridges fan out, new ones must begin: the paper calls these minutiae necessary, and the "
    "others random. Each of the paper's claims is shown beside our numbers and beside those of a "
    "control. The control is a set of synthetic prints with as many minutiae, all of them random. "
    "If the control gives the same result, that result is no evidence about fingers. The verdict "
    "'control not ruled out' means that the intervals are too wide to say whether it does. "
    "Intervals are 95%."
)
VERDICT_RULE = (
    "Our number agrees with the paper's if the gap between them is at most the combined margin, "
    "which is the square root of the sum of the two squared margins. Our margin comes from the 95% "
    "interval, which allows for the variation between fingers. The paper's comes from its own "
    "interval, stated range or rounding. A number is called not comparable if the margin is so "
    "wide that even 0 would agree with the paper, or if the paper does not report it as a result "
    "on comparable data. Our number is unlike the control's if their gap is more than their "
    "combined margin. Otherwise it is not told from the control (the intervals are too wide to "
    "say), unless the two are shown to be alike. For that, the whole interval of their gap must be "
    f"within {SAME_WITHIN:.0%} of the larger number."
)
REGRESSION = "The paper regresses the count of minutiae on the number that the flow forces."
FILES = (
    "The section Results has smaller copies of the figures with their captions, the smaller tables "
    "and the first few prints. The run's folders figures/, tables/ and prints/ hold them all, in "
    "full."
)
TEXT_COLUMNS = ("reason", "beside_control", "control_basis")


def front_page(
    prints: pd.DataFrame,
    comparison: pd.DataFrame | None,
    studies: Mapping[str, pd.DataFrame],
    warnings: pd.DataFrame,
    config: Mapping[str, Any],
    versions: Mapping[str, str],
    figures: Mapping[str, Path] | None = None,
    findings: Mapping[str, tuple[str, str]] | None = None,
    captions: Mapping[str, str] | None = None,
    leading: Sequence[str] = (),
    run: Run | None = None,
) -> str:
    """`studies` holds each study's table under its title, and `findings` the signed model's too.

    A finding is a heading and a sentence. `figures` are image files: the paper's by their names,
    and the studies' by their titles, as are their `captions`. The page opens with the sentences of
    the `leading` titles. The `run` gives each of the paper's figures its finding and its links.
    """
    figures, findings, captions = figures or {}, findings or {}, captions or {}
    parts = [element("h1", "Characteristic and necessary minutiae")]
    parts.append(element("p", " ".join([*_basis(prints), *_cautions(prints, warnings)]), "basis"))
    comparison = None if comparison is None else _completed(comparison)
    found = [" ".join(findings[title]) for title in leading]
    if comparison is not None:
        found += [claims_sentence(comparison), " ".join([REGRESSION, *_beside_null(comparison)])]
    parts += [element("h2", "What was found"), wrap("ul", (element("li", one) for one in found))]
    if comparison is not None:
        parts += [element("h2", "The paper's claims"), element("p", INTRODUCTION)]
        parts.append(_at_a_glance(comparison))
        parts += walk(comparison, run, figures, captions)
    others = {title: (title, captions.get(title, "")) for title in studies if title not in findings}
    for heading, group in (
        ("Beyond the paper: the minutiae's directions, and the weight of evidence", findings),
        ("The paper's model, tested against controls", others),
    ):
        parts += [element("h2", heading)] if group else []
        parts += [_study(*group[title], studies[title], figures.get(title)) for title in group]
    if comparison is not None:
        parts += _every_number(comparison)
    parts += _the_run(prints, warnings, config, versions)
    if comparison is not None:
        rows = comparison[comparison["reason"] == DESCRIBES].set_index("quantity")
        described = numbers_table(rows, in_full=True, judged=False)
        parts.append(
            folded(f"Numbers that describe the run, and the paper's ({len(rows)})", described)
        )
    return wrap("div", parts, "front")


def main_findings(
    prints: pd.DataFrame,
    comparison: pd.DataFrame | None,
    warnings: pd.DataFrame,
    signed_share: pd.DataFrame | None = None,
) -> list[str]:
    """A few lines of plain text, for the end of a run."""
    lines = [" ".join(_basis(prints))]
    if comparison is not None:
        lines += [tally(comparison), *_beside_null(_completed(comparison))]
    lines += [] if signed_share is None else [share_sentence(signed_share)]
    return lines + _cautions(prints, warnings)


def claims_sentence(comparison: pd.DataFrame) -> str:
    """How many claims have each verdict."""
    words = Counter(claim_verdict(rows_of(claim, comparison))[0].lower() for claim in CLAIMS)
    counts = "; ".join(f"{count} {word}" for word, count in words.most_common())
    return f"Of the paper's {len(CLAIMS)} claims: {counts}."


def _beside_null(comparison: pd.DataFrame) -> Iterator[str]:
    rows = comparison.set_index("quantity").loc[["regression_slope", "random_share"]]
    for _, row in rows.iterrows():
        here, control = (number(row[column], 2) or "unknown" for column in ("here", "control"))
        yield f"{row['label']}: {here} (the paper: {row['stated']}; all-random prints: {control})."


def share_sentence(signed_share: pd.DataFrame) -> str:
    """The signed model's answer for the cohort, from the first row of its table."""
    row = signed_share.iloc[0]
    if "skipped" in row:
        return f"The signed model was skipped: {row['skipped']}"
    share = "{value:.2f} (95% interval {lower:.2f} to {upper:.2f})".format_map(row)
    return (
        "Share of the minutiae that are random, by the signed model, which also uses their "
        f"directions: {share}."
    )


def tally(comparison: pd.DataFrame) -> str:
    """How many numbers have each verdict, without those that only describe the run."""
    results = comparison[_completed(comparison)["reason"] != DESCRIBES]
    agree, differ, other = (
        results["verdict"].eq(word).sum() for word in (AGREES, DIFFERS, NOT_COMPARABLE)
    )
    return f"The paper's numbers: {agree} agree, {differ} differ, {other} are not comparable."


def _basis(prints: pd.DataFrame) -> Iterator[str]:
    yield prints["basis"].iloc[0]
    if prints["synthetic"].eq(True).all():
        yield "Synthetic prints test the software. They say nothing about fingers."


def _cautions(prints: pd.DataFrame, warnings: pd.DataFrame) -> list[str]:
    counts = {
        "prints left out": (~prints["usable"]).sum(),
        "remarks on convergence or prints": len(warnings),
    }
    said = "; ".join(f"{what}: {count}" for what, count in counts.items() if count)
    return [f"Warning: {said}. The report lists them in its section 'The run'."] if said else []


def _completed(comparison: pd.DataFrame) -> pd.DataFrame:
    """The first release's table lacks the control and the wording."""
    absent = {"label": comparison["quantity"], "stated": comparison["paper"].map(number)}
    absent |= dict.fromkeys(("control", "control_lower", "control_upper"), float("nan"))
    absent |= dict.fromkeys(TEXT_COLUMNS, "")
    whole = comparison.assign(
        **{name: fill for name, fill in absent.items() if name not in comparison}
    )
    return whole.fillna(dict.fromkeys(TEXT_COLUMNS, ""))


def _at_a_glance(comparison: pd.DataFrame) -> str:
    rows = []
    for claim in CLAIMS:
        word, control = claim_verdict(rows_of(claim, comparison))
        shown = wrap("td", [jump_to(claim.figure)], "number")
        rows.append(
            [element("td", claim.words), shown, wrap("td", [badge(word)]), element("td", control)]
        )
    return grid(("The paper's claim", "See", "Here", "Beside the control"), rows)


def _every_number(comparison: pd.DataFrame) -> Iterator[str]:
    rows = comparison[comparison["reason"] != DESCRIBES].set_index("quantity")
    is_judged = rows["verdict"] != NOT_COMPARABLE
    yield element("h2", "Every number")
    yield element("p", f"{tally(comparison)} {VERDICT_RULE}")
    yield numbers_table(rows[is_judged], in_full=True)
    yield folded(
        f"Numbers that are not comparable, each with the reason ({(~is_judged).sum()})",
        numbers_table(rows[~is_judged], in_full=True),
    )


def _study(heading: str, sentence: str, numbers: pd.DataFrame, figure: Path | None) -> str:
    text = paragraphs(sentence)
    text += [element("p", basis, "basis") for basis in numbers["basis"].unique()]
    shown = [picture(figure, heading)] if figure else []
    cells = table(numbers.drop(columns=["basis", "finding"], errors="ignore"))
    parts = [element("h3", heading), *text, *shown, folded("Its table", cells)]
    return wrap("section", parts, "exhibit")


def _the_run(
    prints: pd.DataFrame,
    warnings: pd.DataFrame,
    config: Mapping[str, Any],
    versions: Mapping[str, str],
) -> Iterator[str]:
    yield element("h2", "The run")
    yield element("p", FILES)
    for title, rows in (
        ("Prints left out", prints.loc[~prints["usable"], ["name", "reason"]]),
        ("Convergence and other warnings", warnings),
        ("Configuration", _listing(config, "setting")),
        ("Versions", _listing(versions, "software")),
    ):
        yield folded(f"{title} ({len(rows)})", table(rows) if len(rows) else element("p", "None."))


def _listing(entries: Mapping[str, Any], kind: str) -> pd.DataFrame:
    values = ["default" if value is None else str(value) for value in entries.values()]
    return pd.DataFrame({kind: list(entries), "value": values})
