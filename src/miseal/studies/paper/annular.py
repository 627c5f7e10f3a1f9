"""The paper's examples 2.4 and 2.5: m(A) of an annular sector in two fields (Figure 3)."""

import numpy as np
import pandas as pd

from miseal.prints.fields.divergence import necessary_number

# One ridge enters the sector in the radial field and five leave, as in the paper's drawing.
SPACING, INNER, OUTER, HALF_ANGLE = 80.0, 100.0, 500.0, 0.4


def annular_sectors() -> pd.DataFrame:
    """m(A) computed on a pixel grid by the code that prints go through, and in closed form."""
    y, x = np.mgrid[-OUTER : OUTER + 1, 1 : OUTER + 10]
    radius, bearing = np.hypot(x, y), np.arctan2(-y, x)
    sector = (radius >= INNER) & (radius <= OUTER) & (abs(bearing) <= HALF_ANGLE)
    frequency = np.full(sector.shape, 1 / SPACING)
    fields = {
        "radial": (bearing, 2 * HALF_ANGLE * (OUTER - INNER) / SPACING),
        "circular": (bearing + np.pi / 2, 0.0),
    }
    return pd.DataFrame(
        {
            "field": name,
            "computed": necessary_number(orientation % np.pi, frequency, sector),
            "closed_form": closed_form,
            "spacing": SPACING,
            "inner": INNER,
            "outer": OUTER,
            "half_angle": HALF_ANGLE,
            "basis": "No print: exact fields with a constant ridge frequency. Ridges and minutiae "
            "are a sketch; the dotted ridge would need a frequency that varies.",
        }
        for name, (orientation, closed_form) in fields.items()
    )
