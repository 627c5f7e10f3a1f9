"""How well each probability predicts the chance trials, with a bootstrap over people."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd
from scipy import special

from miseal.base.records import Array
from miseal.studies.intervals import Estimate, percentiles, resampled_counts

CHANCE, TEMPLATE, FORCED = "p_chance", "p_chance, without the image", "p_forced"
NECESSARY = {"paper": "p_necessary, label prior paper", "none": "p_necessary, label prior none"}
SHUFFLED, CEILING = "p_chance, shuffled within prints", "the best that any score could do"
SCORES = (CHANCE, TEMPLATE, FORCED, *NECESSARY.values(), SHUFFLED)
AUC, GAIN, SAID, SEEN, ERROR = "AUC", "AUC of p_chance minus", "said", "seen", "seen minus said"
OTHER_FLOW = "highest fifth, where the flow differs"
FIFTHS = 5
RESAMPLES = 500


def area_under_curve(scores: Array, shared: Array) -> Callable[[Array], float]:
    """The AUC, ties counting half, as a function of how often each trial counts."""
    _, ranks = np.unique(scores, return_inverse=True)

    def area(counts: Array) -> float:
        hits, misses = (np.bincount(ranks, counts * kind) for kind in (shared, ~shared))
        return float(hits @ (misses.cumsum() - misses / 2) / (hits.sum() * misses.sum()))

    return area


def ceiling(hits: Array, tries: Array, counts: Array) -> float:
    """The AUC of each minutia's own true rate, if those rates follow a beta law.

    Their variance shows in how often two look-alikes both share one minutia.
    """
    mean = counts @ hits / (counts @ tries)
    variance = counts @ (hits * (hits - 1)) / (counts @ (tries * (tries - 1))) - mean**2
    if not 0 < variance < mean * (1 - mean):
        return 0.5 if variance <= 0 else np.nan
    a, b = np.array([mean, 1 - mean]) * (mean * (1 - mean) / variance - 1)
    of_hits = special.betaincinv(a + 1, b, (np.arange(100) + 0.5) / 100)
    return float(special.betainc(a, b + 1, of_hits).mean())


def summarise_trials(
    trials: pd.DataFrame, people: Mapping[str, str], rng: np.random.Generator
) -> pd.DataFrame:
    """`trials` has a column for each of `SCORES`.

    AUCs are compared on the minutiae in the paper's window; the fifths take all minutiae,
    wherever the look-alike has the same flow.
    """
    shared, common = (
        trials["shared"].to_numpy(),
        trials[list(SCORES)].notna().all(axis=1).to_numpy(),
    )
    owners, persons = pd.factorize(pd.concat([trials["a"], trials["b"]]).map(people))
    samples = list(resampled_counts(owners.reshape(2, -1).T, len(persons), rng, RESAMPLES))

    def drawn(statistic: Callable[[Array], float], rows: Array) -> Array:
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.array([statistic(counts[rows]) for counts in samples])

    def auc(name: str, rows: Array) -> Array:
        return drawn(area_under_curve(trials[name].to_numpy()[rows], shared[rows]), rows)

    areas = {name: auc(name, common) for name in SCORES}
    found = [(AUC, name, values, common) for name, values in areas.items()]
    found += [(GAIN, name, areas[CHANCE] - areas[name], common) for name in NECESSARY.values()]
    everything = np.ones(len(trials), bool)
    found.append((AUC, f"{CHANCE}, all minutiae", auc(CHANCE, everything), everything))

    said, alike = trials[CHANCE].to_numpy(), trials["same_flow"].to_numpy()
    fifth = np.searchsorted(np.sort(said[alike]), said) * FIFTHS // max(alike.sum(), 1)
    groups = {f"fifth {k + 1}": alike & (fifth == k) for k in range(FIFTHS)}
    groups |= {"all": alike, OTHER_FLOW: ~alike & (fifth >= FIFTHS - 1)}
    for name, rows in groups.items():
        means = [drawn(lambda w, v=v[rows]: w @ v / w.sum(), rows) for v in (said, shared)]  # type: ignore[misc]
        values = zip((SAID, SEEN, ERROR), (*means, means[1] - means[0]), strict=True)
        found += [(measure, name, one, rows) for measure, one in values]

    table = [(m, name, *percentiles(values), rows.sum()) for m, name, values, rows in found]
    table.append((AUC, CEILING, *_ceiling(trials[common], people, rng), common.sum()))
    columns = ["measure", "quantity", *Estimate._fields, "trials"]
    return pd.DataFrame(table, columns=columns).assign(fingers=trials["a"].nunique())


def _ceiling(trials: pd.DataFrame, people: Mapping[str, str], rng: np.random.Generator) -> Estimate:
    minutiae = trials.groupby(["a", "minutia"])["shared"].agg(["sum", "size"]).reset_index()
    owners, persons = pd.factorize(minutiae["a"].map(people))
    hits, tries = minutiae[["sum", "size"]].to_numpy(float).T
    if not len(persons):
        return Estimate(np.nan)
    samples = resampled_counts(np.column_stack([owners, owners]), len(persons), rng, RESAMPLES)
    with np.errstate(divide="ignore", invalid="ignore"):
        found = percentiles(np.array([ceiling(hits, tries, counts) for counts in samples]))
    # Too few look-alikes may show no variance, which is no evidence that nothing can be predicted.
    return found if found.lower > 0.5 else Estimate(np.nan)
