"""Tables of minutiae of many made-up fingers, which cost far less than synthetic images."""

import numpy as np
import pandas as pd


def impressions(rng, count, n_minutiae=30, lost=0.15):
    """Minutiae along the ridges of an arch, each time shifted, jittered and partly lost."""
    places = rng.uniform(20, 300, (400, 2))
    gaps = np.linalg.norm(places[:, None] - places, axis=2) + 99 * np.triu(np.ones((400, 400)))
    x, y = places[gaps.min(axis=1) > 14][:n_minutiae].T
    slope = -rng.uniform(0.5, 1.5) * np.tanh((x - rng.uniform(130, 190)) / 70) * (350 - y) / 300
    rows = np.column_stack([x, y, np.arctan(slope) + np.pi * rng.integers(2, size=len(x))])
    for _ in range(count):
        moved = rows + rng.normal(0, [1.5, 1.5, 0.06], rows.shape) + [*rng.uniform(0, 30, 2), 0]
        moved[:, 2] %= 2 * np.pi
        yield pd.DataFrame(moved[rng.random(len(rows)) > lost], columns=["x", "y", "angle"])


def write_known_fingers(folder, n_people, n_fingers=1, n_impressions=2, seed=0, n_minutiae=30):
    """As `<person>_<finger>_<impression>.csv`."""
    rng = np.random.default_rng(seed)
    folder.mkdir(parents=True, exist_ok=True)
    for person, finger in np.ndindex(n_people, n_fingers):
        for k, table in enumerate(impressions(rng, n_impressions, n_minutiae), 1):
            table.to_csv(folder / f"p{seed}{person}_{finger}_{k}.csv", index=False)
    return folder
