from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from miseal.base.records import Scan


@pytest.fixture(scope="session")
def rings():
    """Circular ridges round a point off the centre, on an oval, with minutiae along them."""
    y, x = np.mgrid[:200, :160]
    centre_x, centre_y = 60, 70
    region = ((x - 80) / 70) ** 2 + ((y - 100) / 90) ** 2 < 1
    ridges = 0.5 + 0.4 * np.cos(2 * np.pi * np.hypot(x - centre_x, y - centre_y) / 9)
    generator = np.random.default_rng(0)
    chosen = generator.choice(np.flatnonzero(region), 30, replace=False)
    at_x, at_y = x.flat[chosen].astype(float), y.flat[chosen].astype(float)
    outwards = np.arctan2(centre_y - at_y, at_x - centre_x)
    angle = (outwards + generator.choice([-1, 1], 30) * np.pi / 2) % (2 * np.pi)
    return SimpleNamespace(
        scan=Scan(np.where(region, ridges, 1.0)),
        region=region,
        minutiae=pd.DataFrame({"x": at_x, "y": at_y, "angle": angle}),
    )
