"""The page of a comparison: the probe, the reference, and what each minutia adds to the score."""

import re
from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from miseal.base.numbering import with_numbers
from miseal.figures.agreement import agreement_map
from miseal.figures.warp import Warp
from miseal.pipeline.weighing.answer import Weighing
from miseal.pipeline.weighing.pair_table import SIDES
from miseal.pipeline.weighing.sentences import LIMITS
from miseal.viewer.assembly import render
from miseal.viewer.candidates import Candidate
from miseal.viewer.commands import Weighings, python_weighing
from miseal.viewer.layers import GREEN, VERMILION, agreement_layer
from miseal.viewer.marks import colouring
from miseal.viewer.overlay import overlay_of, stretch_grid
from miseal.viewer.panel import Panel, print_panel, template_panel
from miseal.viewer.report import still_of
from miseal.viewer.ruler import ruler_of

COLOURS = {"paired": GREEN, "costly": VERMILION, "lone": "#f0e442", "uncounted": "#ffffff"}
"""A minutia without a partner is costly if it lowers the score, and lone if it raises it."""
RESULTS = ["pair", "contribution", "p_chance", "note", "kind", "expected_x", "expected_y"]
TERMS = {
    "alignment": "Allowance for trying alignments, and other terms",
    "references": "The reference's other prints",
    "ridges": "The ridges",
}
WHY_IN_FAVOUR = (
    "A minutia without a partner counts in favour if it points along the other print's ridges at "
    "that place. A minutia of another finger often would not, and one impression often misses a "
    "minutia that another shows."
)
PRINTED_SIZE = (88, 105)
"""Of each print, in millimetres."""


class Line(NamedTuple):
    """Of the sum that gives the score."""

    title: str
    total: float | None
    kind: str = ""


def comparison_page(
    weighing: Weighing,
    commands: Weighings | None = None,
    links: Mapping[str, str] | None = None,
    candidate: Candidate | None = None,
) -> str:
    """The HTML. In a search, `links` has the addresses of `index`, `previous` and `next`."""
    summary, commands = weighing.summary, commands or python_weighing(weighing)
    rows = with_numbers(weighing.pairs).assign(kind=_kinds(weighing.pairs))
    probe, reference = (_panel(side, weighing, rows, commands) for side in SIDES)
    warp, terms = Warp.of(summary), rows[~rows["side"].isin(SIDES)]
    data = {
        "pictures": [probe.data, reference.data],
        "alignment": warp and warp.matrix.ravel(order="F").tolist(),
        "stretches": warp
        and [
            stretch_grid(warp, weighing.probe, probe),
            stretch_grid(warp.inverse(), weighing.reference, reference),
        ],
        "terms": [
            {"title": row.side, "contribution": row.contribution, "note": row.note}
            for row in terms.fillna({"contribution": 0.0, "note": ""}).itertuples()
        ],
        "probabilities": [colouring("p_chance")] if rows["p_chance"].notna().any() else [],
        "colours": COLOURS,
        "whyInFavour": WHY_IN_FAVOUR,
        "commands": {sides: asdict(command) for sides, command in commands.by_sides.items()},
        "alwaysSaved": commands.always_saved,
    }
    legends = {layer.key: layer for panel in (reference, probe) for layer in panel.layers}
    return render(
        "comparison.html",
        name=f"{probe.data['name']} against {reference.data['name']}",
        summary=summary,
        sentences=re.split(
            r"(?<=\.) ", summary["sentence"].removesuffix(LIMITS).strip(), maxsplit=1
        ),
        limits=LIMITS * summary["sentence"].endswith(LIMITS),
        candidate=candidate,
        probe=probe,
        reference=reference,
        overlay=warp and overlay_of(warp, weighing.probe, probe),
        stills=[still_of(panel, *PRINTED_SIZE) for panel in (probe, reference)],
        pairs=_pairs(probe, reference),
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


def _panel(key: str, weighing: Weighing, rows: pd.DataFrame, commands: Weighings) -> Panel:
    side, own, file = getattr(weighing, key), rows[rows["side"] == key], commands.files[key]
    own = own.set_index(own["minutia"].astype(int)).reindex(range(len(side.minutiae)))
    results = own.reindex(columns=RESULTS)
    # A weight that was read back has its numbers only in the table of pairs.
    if "number" in weighing.pairs and "number" not in side.minutiae:
        side = replace(side, minutiae=side.minutiae.assign(number=own["number"].to_numpy(int)))
    # The ratio asks what the reference's flow forces. The probe's own plays no part.
    flow = side.flow if key == "reference" else None
    if side.analysed is None:
        panel = template_panel(key, side, results, flow, file)
    else:
        analysed = replace(side.analysed, minutiae=side.minutiae)
        panel = print_panel(key, analysed, results, flow, file)
    layers = panel.layers
    if agreed := agreement_map(weighing.summary, key):
        # Arrows on top of its colours would leave little of the print to see.
        layers = [replace(one, shown=False) if one.key == "flow" else one for one in layers]
        layers.insert(sum(bool(one.picture) for one in layers), agreement_layer(agreed))
    return replace(panel, layers=layers, data=panel.data | {"name": commands.titles[key]})


def _pairs(probe: Panel, reference: Panel) -> list[tuple[dict[str, Any], dict[str, Any]]]:
    """The two marks of each pair, in the pairs' order."""
    ours, theirs = (
        {mark["pair"]: mark for mark in panel.data["marks"] if mark["pair"] is not None}
        for panel in (probe, reference)
    )
    return [(ours[pair], theirs[pair]) for pair in sorted(ours.keys() & theirs.keys())]


def _ledger(rows: pd.DataFrame) -> list[Line]:
    def line(title: str, among: pd.DataFrame, kind: str) -> list[Line]:
        count = among["pair"].nunique() if kind == "paired" else len(among)
        total = None if kind == "uncounted" else float(among["contribution"].sum())
        return [Line(title.format(n=count, s="" if count == 1 else "s"), total, kind)] * (count > 0)

    minutiae = rows[rows["side"].isin(SIDES)]
    of = {kind: minutiae[minutiae["kind"] == kind] for kind in COLOURS}
    lines = line("{n} pair{s} of minutiae", of["paired"], "paired")
    for side in SIDES:
        costly = of["costly"][of["costly"]["side"] == side]
        lines += line(f"{{n}} of the {side}'s minutiae without a partner", costly, "costly")
    lines += line("{n} without a partner, but favouring a match", of["lone"], "lone")
    lines += line("{n} without effect: each one's note says why", of["uncounted"], "uncounted")
    others = rows.drop(minutiae.index).groupby("side", sort=False)["contribution"].sum()
    return lines + [
        Line(TERMS.get(str(name), str(name).capitalize()), total) for name, total in others.items()
    ]


def _pose(summary: Mapping[str, Any]) -> str:
    turn = ((summary["turn"] or 0) + 180) % 360 - 180
    way = "clockwise" if turn < 0 else "counter-clockwise"
    return f"{'mirrored, ' * bool(summary['mirrored'])}turned {abs(turn):.0f}° {way}"
