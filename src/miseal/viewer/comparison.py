"""The page of a comparison: the probe, the reference, and what each minutia adds to the score."""

import re
from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from miseal.pipeline.weighing.answer import SIDES, Weighing
from miseal.viewer.assembly import render
from miseal.viewer.commands import Weighings, python_weighing
from miseal.viewer.layers import GREEN, VERMILION
from miseal.viewer.marks import colouring
from miseal.viewer.panel import Panel, print_panel, template_panel
from miseal.viewer.ruler import ruler_of

COLOURS = {"paired": GREEN, "costly": VERMILION, "lone": "#f0e442", "uncounted": "#ffffff"}
"""A minutia without a partner is costly if it lowers the score, and lone if it raises it."""
RESULTS = ["pair", "contribution", "p_chance", "note", "kind"]
TERMS = {"alignment": "The search, blank areas and calibration"}


class Line(NamedTuple):
    """Of the sum that gives the score."""

    title: str
    total: float | None
    kind: str = ""


def comparison_page(
    weighed: Weighing, commands: Weighings | None = None, links: Mapping[str, str] | None = None
) -> str:
    """The HTML. `links` has the addresses of a search's `index`, `previous` and `next` pages."""
    summary, commands = weighed.summary, commands or python_weighing(weighed)
    rows = weighed.pairs.assign(kind=_kinds(weighed.pairs))
    probe, reference = (_panel(side, weighed, rows, commands.files[side]) for side in SIDES)
    alignment, terms = summary.get("alignment"), rows[~rows["side"].isin(SIDES)]
    data = {
        "pictures": [probe.data, reference.data],
        "alignment": None if alignment is None else np.ravel(alignment, order="F").tolist(),
        "terms": [
            {"title": row.side, "contribution": row.contribution, "note": row.note}
            for row in terms.fillna({"contribution": 0.0, "note": ""}).itertuples()
        ],
        "probabilities": [colouring("p_chance")] if rows["p_chance"].notna().any() else [],
        "colours": COLOURS,
        "commands": {sides: asdict(command) for sides, command in commands.by_sides.items()},
    }
    legends = {layer.key: layer for panel in (reference, probe) for layer in panel.layers}
    return render(
        "comparison.html",
        name=f"{weighed.probe.name} against {weighed.reference.name}",
        summary=summary,
        sentences=re.split(r"(?<=\.) ", summary["sentence"], maxsplit=1),
        probe=probe,
        reference=reference,
        pose=_pose(summary),
        ruler=None if summary["turn"] is None else ruler_of(summary),
        ledger=_ledger(rows),
        legends=list(legends.values()),
        warnings=summary["warnings"],
        notes=summary.get("notes", ()),
        links=links or {},
        data=data,
    )


def _kinds(rows: pd.DataFrame) -> Any:
    gain = rows["contribution"].astype(float)
    return np.select([rows["pair"].notna(), gain < 0, gain > 0], list(COLOURS)[:3], "uncounted")


def _panel(key: str, weighed: Weighing, rows: pd.DataFrame, file: str) -> Panel:
    side, own = getattr(weighed, key), rows[rows["side"] == key]
    results = own.set_index(own["minutia"].astype(int)).reindex(range(len(side.minutiae)))[RESULTS]
    # The ratio asks what the reference's flow forces. The probe's own plays no part.
    flow = side.flow if key == "reference" else None
    if side.analysed is None:
        return template_panel(key, side.name, side.minutiae, side.dpi, results, flow, file)
    return print_panel(key, replace(side.analysed, minutiae=side.minutiae), results, flow, file)


def _ledger(rows: pd.DataFrame) -> list[Line]:
    def line(title: str, among: pd.DataFrame, kind: str) -> list[Line]:
        count = among["pair"].nunique() if kind == "paired" else len(among)
        total = None if kind == "uncounted" else float(among["contribution"].sum())
        return [Line(title.format(n=count, s="" if count == 1 else "s"), total, kind)] * (count > 0)

    minutiae = rows[rows["side"].isin(SIDES)]
    of = {kind: minutiae[minutiae["kind"] == kind] for kind in COLOURS}
    lines = line("{n} pair{s}", of["paired"], "paired")
    for side in SIDES:
        costly = of["costly"][of["costly"]["side"] == side]
        lines += line(f"{{n}} of the {side}'s without a partner", costly, "costly")
    lines += line("{n} without a partner, but along the ridges", of["lone"], "lone")
    lines += line("{n} not counted", of["uncounted"], "uncounted")
    others = rows.drop(minutiae.index).groupby("side")["contribution"].sum()
    return lines + [
        Line(TERMS.get(name, name.capitalize()), total) for name, total in others.items()
    ]


def _pose(summary: Mapping[str, Any]) -> str:
    turn = ((summary["turn"] or 0) + 180) % 360 - 180
    way = "clockwise" if turn < 0 else "counter-clockwise"
    return f"{'mirrored, ' * bool(summary['mirrored'])}turned {abs(turn):.0f}° {way}"
