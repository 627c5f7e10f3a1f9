"""Are random minutiae spread evenly? Their rate around the core, beside two even controls."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from miseal.base.records import AnalysedPrint, Array
from miseal.pipeline.signed.fitted import fitted
from miseal.pipeline.signed.labelling import judged_evidence, signed_pattern
from miseal.process.signed.chain import sample_signed
from miseal.process.signed.model import SignedDraws, SignedPattern, Sites, along
from miseal.studies.intervals import ratio_estimate
from miseal.studies.signed.signs import COHORT
from miseal.studies.signed.unevenness import TRAITS, EvenFit, held_out_gains, traits

SIMULATED, MIXTURES = "even, on the same flows", "even synthetic prints"
AT_CORE, ABOVE, BELOW = ZONES = ("at the core", "above", "below")
CORE_RADIUS, CELL = 3.0, 4.0
"""In ridge spacings."""
RATE, SHARE, GAIN = "rate over an even one", "share random", "gain from an uneven rate"
DRAWS = 100
FEWEST_EXPECTED = 10
"""A cell of the map in which fewer random minutiae are expected stays blank."""


class Measured(NamedTuple):
    """One print's part in the study."""

    sites: pd.DataFrame
    """About the core: its minutiae, and its nodes with the random ones `expected` if even."""
    fit: EvenFit


def measure(analysed: AnalysedPrint, rng: np.random.Generator) -> dict[str, Measured]:
    """The print under `COHORT`, and minutiae that the even model puts on its flow under
    `SIMULATED`. Both are labelled by the even model, so that it is the null."""
    if (evidence := judged_evidence(analysed)) is None:
        return {}
    flow, settings = evidence.flow, fitted().settings[evidence.source]
    cores = analysed.fields.singularities[analysed.fields.singularities[:, 2] > 0]
    core = complex(*cores[cores[:, 1].argmin(), :2]) / flow.spacing if len(cores) else np.nan
    pattern, found = signed_pattern(evidence, settings.smoothing), {}
    for group in (COHORT, SIMULATED):
        even = sample_signed(pattern, settings.priors, rng, DRAWS)
        fit = EvenFit(*traits(flow, pattern), pattern.areas, even.p_forced)
        found[group] = Measured(_sites(pattern, even, core), fit)
        if not len((pattern := simulated(pattern, even, rng)).points.places):
            break
    return found


def simulated(
    pattern: SignedPattern, draws: SignedDraws, rng: np.random.Generator
) -> SignedPattern:
    """Points on the nodes, from the even model with the posterior's mean flow and lambda."""
    nodes, drive = pattern.nodes, along(draws.at_nodes, pattern.nodes)
    rates = draws.lambda_.mean() / 2 + np.maximum([drive, -drive], 0)
    drawn = np.repeat(np.arange(rates.size), rng.poisson(rates * pattern.areas).ravel())
    against, at = np.divmod(drawn, len(drive))
    directions = nodes.directions[at] * (1 - 2 * against)
    points = Sites(nodes.places[at], directions, nodes.expected[at], nodes.variations[:, at])
    return pattern._replace(points=points)


def _sites(pattern: SignedPattern, draws: SignedDraws, core: complex) -> pd.DataFrame:
    random = 1 - draws.p_forced

    def table(places: Array, **columns: Array | float) -> pd.DataFrame:
        return pd.DataFrame({"x": (places - core).real, "y": (places - core).imag, **columns})

    expected = random.sum() * pattern.areas / pattern.areas.sum()
    points = table(pattern.points.places, minutiae=1.0, random=random, expected=0.0)
    nodes = table(pattern.nodes.places, minutiae=0.0, random=0.0, expected=expected)
    return pd.concat([points, nodes]).dropna()


def zone_table(prints: Mapping[str, Measured], people: Mapping[str, str]) -> pd.DataFrame:
    """The rate and the share in each zone, and the gain a print, with intervals over people."""
    sites = pd.concat(one.sites.assign(person=people[key]) for key, one in prints.items())
    at_core = np.hypot(sites["x"], sites["y"]) < CORE_RADIUS
    zones, rows = np.select([at_core, sites["y"] < 0], [AT_CORE, ABOVE], BELOW), []
    cored = sum(len(one.sites) > 0 for one in prints.values())
    for name, whole, most in ((RATE, "expected", np.inf), (SHARE, "minutiae", 1)):
        for zone in ZONES:
            totals = sites[zones == zone].groupby("person").sum()
            found = np.clip(ratio_estimate(totals["random"], totals[whole]), 0, most)
            rows.append((name, zone, *found, cored))
    fits = {key: one.fit for key, one in prints.items()}
    for number, trait in enumerate(TRAITS):
        gains = pd.Series(held_out_gains(fits, people, number)).groupby(dict(people))
        rows.append((GAIN, trait, *ratio_estimate(gains.sum(), gains.count()), len(prints)))
    return pd.DataFrame(rows, columns=["measure", "zone", "value", "lower", "upper", "prints"])


def map_table(prints: Mapping[str, Measured]) -> pd.DataFrame:
    """The rate over an even one in squares, whose centres are in ridge spacings from the core."""
    sites = pd.concat(one.sites for one in prints.values())
    sites[["x", "y"]] = CELL * (sites[["x", "y"]] / CELL).round() + 0.0
    cells = sites.groupby(["x", "y"], as_index=False).sum()
    enough = cells["expected"].where(cells["expected"] >= FEWEST_EXPECTED)
    return cells.assign(rate=cells["random"] / enough)


def uneven_zones(table: pd.DataFrame) -> list[str]:
    """Where the cohort's interval lies wholly above, or below, 1 and every control's."""
    rates = table[table["measure"] == RATE].set_index("zone")
    ours, even = rates[rates["group"] == COHORT], rates[rates["group"] != COHORT].groupby("zone")
    lowest = even["lower"].min(skipna=False).clip(upper=1)[ours.index]
    highest = even["upper"].max(skipna=False).clip(lower=1)[ours.index]
    return list(ours.index[(ours["lower"] > highest) | (ours["upper"] < lowest)])


def shares_by(
    groups: pd.DataFrame, p_forced: Mapping[str, pd.Series], people: Mapping[str, str]
) -> pd.DataFrame:
    """The share random for each value in each column of `groups`, which is indexed by key."""
    counts = pd.DataFrame(
        [(people[key], (1 - p_forced[key]).sum(), p_forced[key].count()) for key in groups.index],
        index=groups.index,
        columns=["person", "random", "minutiae"],
    )
    rows = []
    for column in groups:
        for value, prints in counts.groupby(groups[column]):
            totals = prints.groupby("person").sum()
            share = np.clip(ratio_estimate(totals["random"], totals["minutiae"]), 0, 1)
            rows.append((column, str(value), *share, len(prints), len(totals)))
    columns = ["column", "group", "value", "lower", "upper", "prints", "people"]
    return pd.DataFrame(rows, columns=columns)
