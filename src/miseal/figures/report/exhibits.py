"""The paper's ten figures and its table: what the paper found in each, and what a run finds.

The sentences must hold whatever the numbers are. The report and results/README.md both use them.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from miseal.figures.report.markup import number


@dataclass(frozen=True)
class Run:
    """A run's tables by name, and the key and name of the print of Figures 6 and 7."""

    tables: Mapping[str, pd.DataFrame]
    shown_key: str
    shown_name: str

    def row(self, quantity: str) -> "pd.Series[Any]":
        rows = self.tables["comparison_annotated"]
        return rows[rows["quantity"] == quantity].iloc[0]

    def value(self, quantity: str, form: str = ".2f", column: str = "here") -> str:
        value = self.row(quantity)[column]
        return "unknown" if pd.isna(value) else format(value, f"z{form}")

    def estimate(self, quantity: str, form: str = ".2f") -> str:
        """The value with its 95% interval, if it has one."""
        value, lower, upper = (self.value(quantity, form, c) for c in ("here", "lower", "upper"))
        return value if lower == upper else f"{value} ({lower} to {upper})"

    def control(self, quantity: str, form: str = ".2f") -> str:
        return self.value(quantity, form, "control")

    @property
    def simulated(self) -> "pd.Series[Any]":
        cases = self.tables["simulation"]
        return cases[cases["print"] == self.shown_name].iloc[0]


class Exhibit(NamedTuple):
    name: str
    """Of its files, its caption and, for a figure, its rule."""
    title: str
    paper_found: str
    describe: Callable[[Run], str]
    data: tuple[str, ...]
    """The files that hold what is plotted. {shown}, {a} and {b} stand for prints' keys."""

    @property
    def is_figure(self) -> bool:
        return self.name.startswith("fig")

    @property
    def label(self) -> str:
        return f"Figure {int(self.name[3:5])}" if self.is_figure else "Table 1"

    def finding(self, run: Run) -> str:
        twins = run.tables["twin_pairs" if self.name.startswith("fig02") else "twin_test"]
        if self.name[:5] in OF_TWINS and "skipped" in twins:
            return f"Skipped: {twins['skipped'].iloc[0]}"
        return self.describe(run)

    def data_files(self, run: Run) -> list[str]:
        """Relative to the run's folder."""
        pair = run.tables["twin_pairs"].iloc[0]
        keys = {"shown": run.shown_key, "a": pair.get("a"), "b": pair.get("b")}
        is_skipped = self.name[:5] in OF_TWINS and "skipped" in pair
        return [] if is_skipped else [file.format_map(keys) for file in self.data]


OF_TWINS = ("fig02", "fig09", "fig10")
TWIN_KINDS = {
    "named twins": "the first pair that the setting twins names",
    "synthetic twins": "synthetic twins, made with one ridge flow but different random numbers",
    "look-alikes": "look-alikes, two fingers of the cohort whose ridge flows are much alike",
}


def _reasons(run: Run) -> str:
    counts = run.tables["reasons"]["reason"].value_counts()
    orientation, frequency, random = (
        counts.get(reason, 0)
        for reason in ("orientation divergence", "frequency divergence", "random")
    )
    return (
        f"Of the {counts.sum()} minutiae in this print's window (the part that is analysed), "
        f"{orientation} are there mainly because the ridges fan out, and {frequency} because their "
        f"spacing changes. That leaves {random}, which the paper's model finds more likely to be "
        "random than necessary."
    )


def _twin_prints(run: Run) -> str:
    kind = TWIN_KINDS[run.tables["twin_pairs"]["kind"].iloc[0]]
    return f"The paper's twins are not available. This pair stands in for them: {kind}."


def _sectors(run: Run) -> str:
    radial, circular = run.tables["annular_sectors"].itertuples()
    return (
        f"Computed on a grid of pixels, as for a print, m(A) is {radial.computed:.3f} for the "
        f"radial flow and {circular.computed:.3f} for the circular one. The closed forms are "
        f"{radial.closed_form:g} and {circular.closed_form:g}."
    )


def _regression(run: Run) -> str:
    return (
        f"The slope is {run.estimate('regression_slope')} and the intercept "
        f"{run.estimate('regression_intercept')}. The paper estimates the share of random "
        "minutiae as the intercept divided by the mean count of a patch. That rule gives "
        f"{run.value('random_share', '.0%')} here. On the control, where all minutiae are random, "
        f"the slope is {run.control('regression_slope')} and the same rule gives "
        f"{run.control('random_share', '.0%')}."
    )


def _pair_correlation(run: Run) -> str:
    strong, moderate = "strong_inhibition_range", "moderate_inhibition_range"
    return (
        f"In panel (a), strong inhibition ends at {run.estimate(strong, '.0f')} pixels and "
        f"moderate inhibition at {run.estimate(moderate, '.0f')}. On the control, whose minutiae "
        f"are placed independently, they end at {run.control(strong, '.0f')} and "
        f"{run.control(moderate, '.0f')}. Even independent minutiae can show some inhibition, "
        "because ridges cannot show two minutiae very near each other, and extraction drops such "
        "pairs. The curve allows for how dense the minutiae are at each place, and depends on how "
        "that density is estimated. The paper does not say how it did so, and panel (b) shows the "
        "curve with a second estimate."
    )


def _simulation(run: Run) -> str:
    case = run.simulated
    if not case["points"]:
        return "The pattern that was simulated on this print has no points."
    return (
        f"Of the {case['points']} points simulated on this print, {case['random_true']} are "
        f"random, and the sampler estimates {case['random_mean']:.1f}. It labels "
        f"{case['accuracy']:.0%} of the points rightly. Calling every point necessary would get "
        f"{case['accuracy_if_all_necessary']:.0%} right."
    )


def _joint_posterior(run: Run) -> str:
    case, cases = run.simulated, run.tables["simulation"]
    beta, gamma = (
        f"{case[f'{name}_mean']:.2f} for a true {case[f'{name}_true']:.2f}"
        for name in ("beta", "gamma")
    )
    return (
        "For each print, we simulate one pattern of points from the model, using that print's mu. "
        f"In the pattern shown, the posterior mean of beta is {beta}, and that of gamma {gamma}. "
        f"Over all {len(cases)} simulated patterns, beta is overestimated in "
        f"{cases['beta_overestimated'].sum()} and gamma in {cases['gamma_overestimated'].sum()}."
    )


def _posterior_means(run: Run) -> str:
    fits, is_within = run.tables["fits"], run.row("fitted_curve_mostly_within_band")["here"]
    beta, gamma = (f"{fits[n].min():.2f} to {fits[n].max():.2f}" for n in ("beta", "gamma"))
    sentence = f"The posterior means range from {beta} for beta, and from {gamma} for gamma."
    if pd.isna(is_within):
        return sentence
    return (
        f"{sentence} The fitted models' average pair correlation "
        f"{'lies' if is_within else 'does not lie'} mostly within the confidence band of the data. "
        "This comparison covers only the distances up to the interaction distance R."
    )


def _label_pairs(run: Run) -> str:
    if run.tables["table1"].empty:
        return "No two minutiae lie between the hard core and the interaction distance."
    share, pair = "fisher_rejection_share", run.tables["table1"].iloc[0]
    return (
        f"The two minutiae of our table are {pair['distance']:.0f} pixels apart. Their labels' "
        f"correlation is {number(pair['matthews'], 2) or 'undefined'}, and Fisher's test gives "
        f"p = {pair['fisher_p']:.2g}. It rejects independence at the 1% level in "
        f"{run.estimate(share, '.0%')} of all pairs within the interaction distance, and in "
        f"{run.control(share, '.0%')} of the control's."
    )


def _twin_intensities(run: Run) -> str:
    scores = run.tables["twin_scores"].head(run.tables["twin_test"]["draws"].iloc[0])
    return (
        "Averaged over the sampler's draws, the number of random minutiae is "
        f"{scores['random_a'].mean():.1f} in the first print and "
        f"{scores['random_b'].mean():.1f} in the second."
    )


def _score_differences(run: Run) -> str:
    kind = run.tables["twin_test"]["kind"].iloc[0]
    caveat = " Look-alikes are not twins, so this does not test the paper's claim about twins."
    return (
        f"For our pair of {kind}, the first score is higher "
        f"in {run.value('twin_share_positive', '.1%')} of the draws, and the mean gain is "
        f"{run.estimate('twin_relative_gain', '.1%')}. With shuffled labels, which mean nothing, "
        f"the gain is {run.control('twin_relative_gain', '.1%')}."
        f"{caveat if kind == 'look-alikes' else ''}"
    )


EXHIBITS = (
    Exhibit(
        "fig01_minutia_reasons",
        "Why a minutia is there",
        "Minutiae are the points at which a ridge ends or forks, and they have different reasons. "
        "The flow of the ridges makes some of them necessary, and the others are random.",
        _reasons,
        ("tables/reasons.csv",),
    ),
    Exhibit(
        "fig02_twin_prints",
        "Two prints with the same flow",
        "The prints of two identical twins have much the same ridge flow, but different minutiae.",
        _twin_prints,
        ("analysis/{a}/minutiae.csv", "analysis/{b}/minutiae.csv"),
    ),
    Exhibit(
        "fig03_annular_sectors",
        "The necessary number of minutiae",
        "The number m(A) of necessary minutiae in a patch A is the number of ridges that leave it, "
        "less the number that enter. In the sector shown it is 4 if the ridges radiate from a "
        "point, and 0 if they circle it.",
        _sectors,
        ("tables/annular_sectors.csv",),
    ),
    Exhibit(
        "fig04_regression",
        "Minutiae counted against the necessary number",
        "A patch's count of minutiae rises with m(A), at a slope of 0.90 to 1.18. The intercept is "
        "0.14 and not 0, so there are random minutiae besides: about 2 in 7.",
        _regression,
        (
            *("tables/patches.csv", "tables/patch_bins.csv", "tables/regression.csv"),
            "all_random/regression.csv",
        ),
    ),
    Exhibit(
        "fig05_pair_correlation",
        "How minutiae keep their distance",
        "The pair correlation says how common pairs of minutiae are at each distance, where 1 "
        "means as common as by chance. Close pairs are rarer than that, which is called "
        "inhibition. It is very strong up to 5 to 10 pixels, and moderate up to 35 to 40.",
        _pair_correlation,
        ("tables/pair_correlation.csv", "all_random/pair_correlation.csv"),
    ),
    Exhibit(
        "fig06_simulation",
        "Separating a simulated pattern",
        "When a pattern of points is simulated from the model, each point's true label (necessary "
        "or random) is known. On such a pattern, the paper's sampler (MiSeal) explores the "
        "possible answers quickly, and its labels are not too far from the truth.",
        _simulation,
        ("simulation/{shown}/labels.csv", "simulation/{shown}/posterior.nc"),
    ),
    Exhibit(
        "fig07_joint_posterior",
        "Recovering the model's parameters",
        "The posterior concentrates around the true beta, which sets how many minutiae are "
        "necessary, and the true gamma, which sets how they repel each other. Of 20 simulated "
        "patterns, beta is overestimated in 11 and gamma in 12.",
        _joint_posterior,
        ("simulation/{shown}/posterior.nc", "tables/simulation.csv"),
    ),
    Exhibit(
        "fig08_posterior_means",
        "The model fitted to each print",
        "The parameters vary widely from print to print. The fitted models' pair correlations run "
        "mostly within the confidence band of the data.",
        _posterior_means,
        ("tables/fits.csv", "tables/pair_correlation_by_print.csv", "tables/pair_correlation.csv"),
    ),
    Exhibit(
        "table1",
        "The labels of two close minutiae",
        "Whether one minutia is random depends on whether its neighbour is. Fisher's test always "
        "rejects independence, and for the pair shown the correlation is -0.093.",
        _label_pairs,
        ("tables/table1.csv", "tables/label_pairs.csv"),
    ),
    Exhibit(
        "fig09_twin_intensities",
        "The twins' necessary and random minutiae",
        "One twin's print has a cluster of minutiae that are probably random, and that the other "
        "twin's print lacks.",
        _twin_intensities,
        (
            *("prints/{a}/labels.csv", "prints/{b}/labels.csv"),
            *("analysis/{a}/fields.npz", "analysis/{b}/fields.npz"),
        ),
    ),
    Exhibit(
        "fig10_score_differences",
        "The twin test",
        "The paper draws labels from the posterior many times. Each time, it deletes the minutiae "
        "labelled random, and scores how well the twins' prints match. For comparison, it deletes "
        "as many minutiae regardless of their labels. The first score is the higher one in 93.6% "
        "of the draws, and by 23.7% on average. So the random minutiae are what tells the twins "
        "apart.",
        _score_differences,
        ("tables/twin_scores.csv", "tables/twin_test.csv"),
    ),
)
"""In the paper's order."""


def table1_rows(table1: pd.DataFrame) -> list[list[str]]:
    """Table 1's body: each count with that expected under independence, and the totals."""
    observed, expected = (
        table1.pivot(index="label_first", columns="label_second", values=column).to_numpy()
        for column in ("observed", "expected")
    )
    rows = [
        [*(f"{n:,.0f} ({e:,.0f})" for n, e in zip(*pair, strict=True)), f"{pair[0].sum():,.0f}"]
        for pair in zip(observed, expected, strict=True)
    ]
    return [*rows, [f"{total:,.0f}" for total in (*observed.sum(axis=0), observed.sum())]]


TABLE_1_COLUMNS = ("", "Second is random", "Second is necessary", "Total")
TABLE_1_ROWS = ("First is random", "First is necessary", "Total")
