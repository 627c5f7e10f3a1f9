"""Figure 9: the twins' intensities, with the posterior probability of each minutia."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from miseal.base.records import AnalysedPrint
from miseal.figures import maps
from miseal.figures.style import literal, new_figure, styled
from miseal.process.posterior import Separation


@styled
def twin_intensities(
    twins: Sequence[AnalysedPrint],
    separations: Sequence[Separation],
    patches: Sequence[pd.DataFrame],
    basis: str,
) -> Figure:
    """Log-intensity maps on one colour scale, the patch lattice, and circles of radius R/2."""
    figure = new_figure(5.0, basis)
    panels = figure.subplots(1, 2)
    intensities = [twin.fields.intensity * twin.fields.scale**2 for twin in twins]
    scale = maps.log_scale(*intensities)
    for side, (axes, twin, separation) in enumerate(zip(panels, twins, separations, strict=True)):
        maps.draw_print(axes, twin.pixels, strength=0.25)
        heat = maps.draw_intensity(axes, intensities[side], scale)
        lattice = {"color": "0.15", "linestyle": ":", "linewidth": 0.5}
        for x in np.unique(patches[side][["left", "right"]]):
            axes.axvline(x, **lattice)
        for y in np.unique(patches[side][["top", "bottom"]]):
            axes.axhline(y, **lattice)
        judged = separation.table[separation.posterior.used]
        distance = separation.summary["radii"]["interaction_distance"]
        maps.draw_interaction_circles(axes, judged, distance)
        shades = maps.draw_probabilities(axes, separation.table)
        maps.frame_region(axes, twin.fields.roi)
        axes.set_title(f"({'ab'[side]}) {literal(twin.name)}")
    bar: dict[str, Any] = {"location": "bottom", "shrink": 0.8, "pad": 0.01}
    figure.colorbar(heat, ax=panels[0], label=f"{maps.INTENSITY_LABEL} (at 500 dpi)", **bar)
    figure.colorbar(shades, ax=panels[1], label=maps.PROBABILITY_LABEL, **bar)
    return figure
