"""The repeatability study's estimates, with jackknife intervals over fingers."""

from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np
import pandas as pd

from miseal.studies.intervals import Estimate, around, ratio_estimate, share_estimate, t_quantile
from miseal.studies.pairs import pairings
from miseal.studies.pairs.labels import SOURCES
from miseal.studies.pairs.repeatability import (
    BINS,
    DIVIDING,
    PRIORS,
    Impression,
    Sums,
    compare_impressions,
    impression,
)
from miseal.studies.roster import fingers_by_key
from miseal.studies.tables import Prints, Tables

ALIGNMENT, AGREEMENT, FOUND = "alignment", "correlation", "share found again"
Statistic = Callable[[Sums], float]
UNALIGNED = (
    "no pair of impressions could be aligned ({} tried). They must overlap, and their minutiae "
    "need directions."
)


def summarise_repeatability(pairs: pd.DataFrame, fingers: Sequence[Sums]) -> pd.DataFrame:
    """The headline table, from the two results of `compare_impressions`."""
    rows, total = _alignment_rows(pairs), _total(fingers)

    def add(measure: str, name: str, prior: str, first: str, second: str | None = None) -> None:
        of = _correlation if measure == AGREEMENT else _rate
        names = [first] if second is None else [first, second]
        found = jackknife(
            lambda sums: of(sums, first) - (of(sums, second) if second else 0), fingers
        )
        least, most = (-1, 1) if measure == AGREEMENT else (0, 1)
        if second:
            least, most = least - most, most - least
        # Each pair of minutiae is counted from both sides.
        count = total[first][0] / 2 if measure == AGREEMENT else sum(total[n][1] for n in names)
        rows.append(
            (measure, name, prior, *np.clip(found, least, most), round(count), len(fingers))
        )

    sources = [source for source in SOURCES if f"same {source}" in total]
    for prior in sources:
        same, shuffled = f"same {prior}", f"shuffled {prior}"
        add(AGREEMENT, "same minutia", prior, same)
        add(AGREEMENT, "shuffled partners (chance)", prior, shuffled)
        add(AGREEMENT, "same minutia minus shuffled", prior, same, shuffled)
        add(AGREEMENT, "nearest other minutia", prior, f"neighbour {prior}")
    add(AGREEMENT, "mu at the same minutia", "", "same mu")
    add(FOUND, "called random", PRIORS[0], "called random")
    add(FOUND, "called necessary", PRIORS[0], "called necessary")
    add(FOUND, "called random minus necessary", PRIORS[0], "called random", "called necessary")
    for prior in filter(DIVIDING.__contains__, sources):
        random, necessary = f"random {prior}", f"necessary {prior}"
        add(FOUND, "weighted random", prior, random)
        add(FOUND, "weighted necessary", prior, necessary)
        add(FOUND, "weighted random minus necessary", prior, random, necessary)
    add(FOUND, "misplaced print (chance)", "", "chance")
    columns = ["measure", "quantity", "label_prior", *Estimate._fields, "count", "fingers"]
    return pd.DataFrame(rows, columns=columns)


def binned_repeatability(fingers: Sequence[Sums]) -> pd.DataFrame:
    """For each bin of p_necessary: how often its minutiae are found, and their partners' bins."""
    total, rows = _total(fingers), []
    for index in range(BINS):
        found, sought = np.array([sums["by bin"][:, index] for sums in fingers]).T
        share = Estimate(*np.clip(ratio_estimate(found, sought), 0, 1))
        partners = {f"partners_{k}": int(n) for k, n in enumerate(total["joint"][index])}
        edges = {"p_from": index / BINS, "p_to": (index + 1) / BINS, "sought": int(sought.sum())}
        rows.append(edges | share._asdict() | partners)
    return pd.DataFrame(rows)


def jackknife(statistic: Statistic, fingers: Sequence[Sums]) -> Estimate:
    """The statistic of the fingers' totals, with a t interval from leaving out each in turn."""
    total, count = _total(fingers), len(fingers)
    with np.errstate(divide="ignore", invalid="ignore"):
        value = float(statistic(total))
        if count < 2:
            return Estimate(value)
        others = [statistic({name: total[name] - own[name] for name in own}) for own in fingers]
        return around(value, t_quantile(count) * np.sqrt((count - 1) * np.var(others)))


def _alignment_rows(pairs: pd.DataFrame) -> list[tuple[object, ...]]:
    genuine, unrelated = pairs[pairs["same_finger"]], pairs.loc[~pairs["same_finger"], "aligned"]
    tried = genuine.groupby("finger")["aligned"].agg(["sum", "size"])
    share = np.clip(ratio_estimate(tried["sum"], tried["size"]), 0, 1)
    failed = Estimate(int((~genuine["aligned"]).sum()))
    control, controls = share_estimate(unrelated.sum(), len(unrelated)), len(unrelated)
    return [
        (ALIGNMENT, "share of pairs aligned", "", *share, len(genuine), len(tried)),
        (ALIGNMENT, "pairs that failed to align", "", *failed, len(genuine), len(tried)),
        (
            ALIGNMENT,
            "share of unrelated pairs aligned (chance)",
            "",
            *control,
            controls,
            2 * controls,
        ),
    ]


def _total(fingers: Sequence[Sums]) -> Sums:
    return {name: np.sum([sums[name] for sums in fingers], axis=0) for name in fingers[0]}


def _correlation(sums: Sums, name: str) -> float:
    count, x, y, xx, yy, xy = sums[name]
    return (count * xy - x * y) / np.sqrt((count * xx - x * x) * (count * yy - y * y))


def _rate(sums: Sums, name: str) -> float:
    return sums[name][0] / sums[name][1]


def repeatability_tables(
    prints: pd.DataFrame,
    analysed: Prints,
    paper: Tables,
    none: Tables,
    signed: Tables,
    cylinders: dict[str, str],
    seed: int,
) -> Tables | str:
    """Align impressions of one finger, pair their minutiae, and compare the labels."""

    @lru_cache(pairings.MOST_IMPRESSIONS)
    def load(key: str) -> Impression:
        answers = {"paper": paper[key], "none": none[key], "signed": signed[key]}
        p = {name: answers[one.answer][one.column] for name, one in SOURCES.items()}
        return impression(analysed[key], p, **cylinders)

    fingers = fingers_by_key(prints)
    if not (genuine := pairings.genuine_pairs(fingers, seed)):
        return pairings.NO_SECOND_IMPRESSION
    tried = genuine + pairings.unrelated_pairs(fingers, seed)
    pairs, totals = compare_impressions(tried, fingers, load)
    if not totals:
        return {"pairs": pairs} | dict.fromkeys(
            ("headline", "bins"), UNALIGNED.format(len(genuine))
        )
    headline = summarise_repeatability(pairs, totals)
    return {"pairs": pairs, "headline": headline, "bins": binned_repeatability(totals)}
