"""The true value, the MPLE and the posterior mean, as Figures 6 and 7 mark them."""

from collections.abc import Callable
from typing import Any

import numpy as np

from miseal.base.records import Array
from miseal.figures.style import BLUE, GREEN, RED, SMALL
from miseal.process.posterior import Separation

SYMBOLS = {"beta": r"$\log\beta$", "gamma": r"$\log\gamma$"}
STYLES = {"true value": (RED, "--"), "MPLE": (GREEN, ":"), "posterior mean": (BLUE, "-.")}
FARTHEST = 1.5
"""How far beyond the draws, on the log scale, a mark may stretch an axis."""


def log_draws(simulated: Separation, name: str) -> Array:
    """All chains, one after the other."""
    return np.asarray(np.log(getattr(simulated.posterior, name).ravel()))


def mark(draw_line: Callable[..., Any], simulated: Separation, name: str) -> dict[str, Any]:
    """Draw the lines and return them by name, or a note for one that is far off the scale."""
    summary, draws = simulated.summary, log_draws(simulated, name)
    values = {
        "true value": summary["truth"][name],
        "MPLE": (summary["details"].get("raw_mple") or {}).get(name),
        "posterior mean": summary[name]["mean"],
    }
    lines = {}
    for label, value in values.items():
        if value is None:
            continue
        colour, dashes = STYLES[label]
        position = np.log(value) if value > 0 else -np.inf
        if draws.min() - FARTHEST <= position <= draws.max() + FARTHEST:
            lines[label] = draw_line(position, color=colour, linestyle=dashes, linewidth=1.1)
        else:
            axes = draw_line.__self__  # type: ignore[attr-defined]
            note = f"{label} of $\\{name}$: {value:.1g}, off the scale"
            place = (0.02, 0.02 + 0.07 * len(axes.texts))
            axes.text(*place, note, color=colour, fontsize=SMALL, transform=axes.transAxes)
    return lines
