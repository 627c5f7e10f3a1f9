import numpy as np
import pandas as pd

from miseal.base.records import AnalysedPrint, Fields


def print_of(name, rows, dpi=500.0, mu=None, spacing=9.0, dpi_source="set"):
    """A print of which only the minutiae, mu and the ridges' spacing are known."""
    mu = np.ones((4, 4)) if mu is None else mu
    whole, frequency = np.ones(mu.shape, bool), np.full(mu.shape, 1 / spacing)
    fields = Fields(whole, whole, mu, frequency, mu, mu, mu, mu, np.empty((0, 3)), dpi)
    minutiae = pd.DataFrame(rows, columns=["x", "y", "angle"])
    return AnalysedPrint(name, mu, fields, minutiae, True, dpi_source=dpi_source)
