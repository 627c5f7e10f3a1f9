"""`evaluate`, and the `Evaluation` that it returns."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from miseal.api.calibration import Calibration, resolve_calibration
from miseal.api.known_prints import KnownPrints, Runner
from miseal.base.defaults import DEFAULT_SEED
from miseal.base.errors import InputError, shown
from miseal.base.records import REFERENCE_DPI
from miseal.base.settings import checked
from miseal.base.versions import versions
from miseal.cohorts.member import Member, file_name, listed
from miseal.io.figures import write_figure
from miseal.io.tables import read_own_table, table_text, write_table
from miseal.io.templates.encoding import FORMS, encode_template
from miseal.matching.ratio.calibration import SHIPPED
from miseal.matching.ratio.calibration import Calibration as Fit
from miseal.pipeline.weighing.parameters import MODEL_NAME
from miseal.pipeline.weighing.scoring import Search
from miseal.reading.intake import is_path
from miseal.store.documents import read_document, write_document
from miseal.store.saving import Output, Place, as_path
from miseal.studies.evaluation import evaluating
from miseal.studies.evaluation.curves import PLOTS, curve_table
from miseal.studies.evaluation.evaluation_set import EvaluationSet, Preparation
from miseal.studies.evaluation.scores import read_scores
from miseal.studies.evaluation.specimens import PIECE, WHOLE, Specimen

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MEASURES, REPORT = "measures.json", "report.html"
TABLES = COMPARISONS, MISLABELLED, PRINTS = "comparisons.csv", "mislabelled.csv", "prints.csv"
FIGURES = {plot: f"figures/{plot.lower()}" for plot in PLOTS}
FILES = (MEASURES, REPORT, *TABLES, *(f"{n}.{s}" for n in FIGURES.values() for s in ("png", "pdf")))
TEMPLATE_FOLDERS = {PIECE: "probes", WHOLE: "references"}
TEMPLATE_FORMATS = (*FORMS, "csv")
FEW_PEOPLE = 10
_TEXT_COLUMNS = ["probe", "reference", "probe_person", "reference_person", "resembles", "reason"]


class Evaluation:
    """How well a likelihood ratio, or another matcher's score, does on prints of known fingers.

    `evaluate` returns one, and `load` opens one that was saved.

    Attributes
    ----------
    measures : dict
        All of ``measures.json``. These measures are of all comparisons together: `eer`, the equal
        error rate; `cllr`, which is 0 for perfect ratios and 1 for ratios that say nothing;
        `cllr_min`, the Cllr that the best calibration would leave; `missed`, the share of
        same-finger pairs below the threshold that 1 in 1,000 other pairs passes; and
        `mean_inverse_lr`, the mean of 1 / ratio among same-finger pairs. `intervals` has their 95%
        intervals, from resampling the people. `kinds` has the same measures separately for whole
        prints and for pieces.
    comparisons : pandas.DataFrame
        A row for each pair, with `probe`, `reference`, `same_finger`, `score` and `log10_lr`.
    mislabelled : pandas.DataFrame
        The comparisons that suggest that a print is filed under the wrong finger. The column
        `suspect` names that print.
    prints : pandas.DataFrame
        Each print's finger and person, and the `reason` if it could not be used.

    Examples
    --------
    >>> import miseal
    >>> evaluation = miseal.evaluate("prints")
    >>> list(evaluation.comparisons.columns[:5])
    ['probe', 'reference', 'same_finger', 'score', 'log10_lr']
    """

    def __init__(
        self,
        measures: dict[str, Any],
        tables: Sequence[pd.DataFrame],
        templates: Sequence[Specimen] = (),
        inputs: Iterable[Path] = (),
    ) -> None:
        self.measures = measures
        self.comparisons, self.mislabelled, self.prints = tables
        self._templates, self._inputs = templates, list(inputs)

    def plot(self, kind: str = "Tippett") -> "Figure":
        """Draw one of the report's plots.

        Parameters
        ----------
        kind : {"Tippett", "DET", "PAV", "cross-entropy"}
            Which plot.

        Returns
        -------
        matplotlib.figure.Figure

        Raises
        ------
        InputError
            If there is no plot of that kind.

        Examples
        --------
        >>> import miseal
        >>> miseal.evaluate("prints").plot("DET").savefig("det.png")
        """
        plots = {plot.lower(): plot for plot in PLOTS}
        if str(kind).lower() not in plots:
            raise InputError(f"kind is {shown(kind)}. Give one of {', '.join(PLOTS)}.")
        return self._figures([plots[kind.lower()]])[0]

    def save(self, folder: Place, force: bool = False, template_format: str = "iso") -> None:
        """Write the tables, ``measures.json``, ``report.html`` and the figures: all or none.

        If pieces were cut, they are written as templates to ``probes/``, and the whole prints to
        ``references/``, so that another matcher can be run on them.

        Parameters
        ----------
        folder : str or path
            Where to write. It is made if need be.
        force : bool
            Whether to replace files that miseal did not write.
        template_format : {"iso", "ansi", "xyt", "csv"}
            The format of those templates.

        Raises
        ------
        InputError
            If a file cannot be written, or would replace an input or a file of another kind.

        Examples
        --------
        >>> import miseal
        >>> miseal.evaluate("prints").save("evaluation")
        >>> miseal.load("evaluation").measures["n_mated"] > 0
        True
        """
        from miseal.viewer.evaluation import evaluation_page

        if template_format not in TEMPLATE_FORMATS:
            choices = ", ".join(TEMPLATE_FORMATS)
            raise InputError(f"template_format is {shown(template_format)}. Give one of {choices}.")
        with Output(folder, force, self._inputs) as output:
            output.expect(FILES)
            stage = output.stage()
            write_document(stage / MEASURES, self.measures)
            # lir reads the truth only as 1 or 0.
            pairs = (t.astype({"same_finger": int}) for t in (self.comparisons, self.mislabelled))
            tables = *pairs, self.prints
            for name, table in zip(TABLES, tables, strict=True):
                write_table(stage / name, table)
            for name, figure in zip(FIGURES.values(), self._figures(PLOTS), strict=True):
                write_figure(figure, stage / f"{name}.png", stage / f"{name}.pdf")
            pictures = {
                plot: (stage / f"{name}.png").read_bytes() for plot, name in FIGURES.items()
            }
            page = evaluation_page(self.measures, self.mislabelled, self.prints, pictures)
            (stage / REPORT).write_bytes(page.encode(errors="backslashreplace"))
            for one in self._templates:
                file = (
                    stage / TEMPLATE_FOLDERS[one.kind] / f"{file_name(one.name)}.{template_format}"
                )
                file.parent.mkdir(exist_ok=True)
                file.write_bytes(_template(one, template_format))
            output.land(stage)

    def _figures(self, plots: Iterable[str]) -> list["Figure"]:
        from miseal.figures.evaluation.plots import evaluation_figure

        groups = self.comparisons.groupby("kind", sort=False)
        curves = pd.concat(
            curve_table(rows).assign(group=evaluating.KIND_NAMES[str(kind)])
            for kind, rows in groups
            if rows["same_finger"].nunique() > 1
        )
        basis = f"{self.measures['basis']} {self.measures['system']}"
        return [evaluation_figure(plot, curves, basis) for plot in plots]

    def __repr__(self) -> str:
        return (
            f"<Evaluation of {len(self.comparisons):,} comparisons: "
            f"EER {self.measures['eer']:.2%}, Cllr {self.measures['cllr']:.3f}, "
            f"Cllr-min {self.measures['cllr_min']:.3f}>"
        )

    def _repr_html_(self) -> str:
        from miseal.viewer.evaluation import measures_table

        said = self.measures["basis"], self.measures["system"], *self.measures["warnings"]
        table = measures_table(self.measures).to_html()
        return "".join(f"<p>{escape(text)}</p>" for text in said) + table


def evaluate(
    prints: Place,
    *,
    pieces: bool = False,
    scores: Place | None = None,
    calibration: Calibration | Place | None = None,
    out: Place | None = None,
    max_turn: float = Search.max_turn,
    mirror: bool = True,
    ridges: bool = True,
    seed: int = DEFAULT_SEED,
    **settings: Any,
) -> Evaluation:
    """Test the likelihood ratio, or another matcher, on prints of known fingers.

    Every print is compared with every other. Where that would make more than 100,000 pairs of
    different fingers (non-mated pairs), only a random sample of those is compared. A print that
    cannot be read stays in, and counts as no evidence.

    Parameters
    ----------
    prints : str or path
        A folder of images or templates, or a sample sheet. Fingers and people are told apart by
        the sheet, by names such as ``<person>_<finger>_<impression>``, or by subfolder.
    pieces : bool
        Whether to add probes of 5 to 12 minutiae, cut from anywhere on each print.
    scores : str or path, optional
        A table with the columns `probe`, `reference` and `score`, to evaluate in place of our
        ratio. A higher score must speak for one finger.
    out : str or path, optional
        A folder to save the result to.
    calibration, max_turn, mirror, ridges
        As for `weigh`.
    seed : int
        The seed of the random choices: where pieces are cut, which pairs of different fingers are
        sampled, and how people are resampled for the intervals. Equal seeds give equal results.
    **settings
        `dpi` and the other settings of `analyse`. `minutiae` and `roi` are folders, with a file
        for each print under its name.

    Returns
    -------
    Evaluation

    Raises
    ------
    InputError
        If nothing says which finger each print is of, no finger has two prints, or `scores` names a
        print that is not there.

    Examples
    --------
    >>> import miseal
    >>> evaluation = miseal.evaluate("prints")
    >>> evaluation.measures["eer"] < 0.1
    True
    """
    runner = Runner()
    known = KnownPrints.find(prints, settings, runner, out)
    evaluation = run_evaluation(
        known, runner, Search(max_turn, mirror, ridges), calibration, pieces, scores, seed
    )
    if out is not None:
        evaluation.save(out)
    return evaluation


def run_evaluation(
    known: KnownPrints,
    runner: Runner,
    search: Search,
    calibration: Calibration | Place | None,
    pieces: bool,
    scores: Place | None,
    seed: int,
) -> Evaluation:
    """What `evaluate` and the command have in common."""
    if not isinstance(pieces, bool):
        raise InputError(f"pieces is {shown(pieces)}. Give True or False.")
    if scores is not None and (calibration is not None or search != Search()):
        raise InputError(
            "A calibration and the options of the search belong to miseal's own ratio. "
            "Leave them out when you evaluate other scores."
        )
    seed, inputs = checked("seed", seed), known.files
    n_pieces = evaluating.count_pieces(list(known.identities.by_name.values())) if pieces else 0
    preparation = Preparation(n_pieces, p_chance=pieces, seed=seed)
    if scores is None:
        fit = resolve_calibration(calibration)
        inputs += [as_path(calibration)] if is_path(calibration) else []
        prints, comparisons, system = _by_our_ratio(known, runner, search, fit, preparation)
    else:
        inputs.append(path := as_path(scores))
        prints, comparisons, system = _by_their_scores(known, runner, path, preparation)
    doubts = evaluating.label_warnings(comparisons.mislabelled).values()
    doubts_said = (f"{text} None was dropped; see {MISLABELLED}." for text in doubts)
    runner.tell(comparisons.notes, [*comparisons.warnings, *doubts_said])
    if prints.n_people < FEW_PEOPLE:
        runner.tell(
            [f"With only {prints.n_people} people, the intervals understate the uncertainty."]
        )
    measures = evaluating.summarise(comparisons.table, prints, seed) | {
        "basis": prints.basis(known.name),
        **system,
        "told_apart": known.identities.method,
        "n_prints": len(prints.prints),
        "n_fingers": prints.n_fingers,
        "n_people": prints.n_people,
        "mislabelled": comparisons.mislabelled["suspect"].unique().tolist(),
        "warnings": runner.warnings,
        "notes": runner.notes,
        "seed": seed,
        "versions": versions(),
    }
    tables = comparisons.table[evaluating.COLUMNS], comparisons.mislabelled, prints.table()
    return Evaluation(measures, tables, prints.specimens(PIECE, WHOLE) if pieces else (), inputs)


def read_evaluation(folder: Path) -> Evaluation:
    """What `Evaluation.save` wrote, but for the templates."""
    tables = [read_own_table(folder / name, [*_TEXT_COLUMNS, "warnings"]) for name in TABLES]
    tables[:2] = [table.astype({"same_finger": bool}) for table in tables[:2]]
    return Evaluation(read_document(folder / MEASURES), tables)


def _by_our_ratio(
    known: KnownPrints, runner: Runner, search: Search, calibration: Fit, preparation: Preparation
) -> tuple[EvaluationSet, evaluating.Comparisons, dict[str, Any]]:
    look_for, name = known.looking_for(calibration, preparation.seed), calibration.source["name"]
    prints = known.read(lambda member: replace(preparation, fitted_people=look_for(member)), runner)
    called = "the shipped calibration" if name == SHIPPED else f"the calibration {name}"
    namesakes = calibration.people.keys() & {one.person for one in prints.identities.values()}
    if n_seen := known.count_fitted_people(prints, calibration):
        runner.tell(warnings=[
            f"At least {n_seen} of these {prints.n_people} people are among those that {called} "
            "was fitted to, so the result flatters it. Evaluate it on other people."
        ])  # fmt: skip
    elif namesakes:
        runner.tell([
            f"None of these prints was recognised as one that {called} was fitted to, but people "
            f"of the same names were: {listed(sorted(namesakes))}. If they are the same people, "
            "the result flatters it."
        ])  # fmt: skip
    evidence = "" if search.ridges else ", by minutiae alone"
    system = {
        "system": f"The ratio is miseal's{evidence}, with {called}.",
        "ridges": bool(search.ridges),
        "model": MODEL_NAME,
        "calibration": calibration.source,
        "calibrated_on": calibration.basis,
        "max_turn": search.max_turn,
        "mirror": bool(search.mirror),
    }
    weigh = runner.weigher(prints, calibration, search)
    return prints, evaluating.compare_prints(prints, weigh, preparation.seed), system


def _by_their_scores(
    known: KnownPrints, runner: Runner, path: Path, preparation: Preparation
) -> tuple[EvaluationSet, evaluating.Comparisons, dict[str, Any]]:
    scores = read_scores(path, known.members, known.has_cards)
    probes = {scores.files[name] for name in scores.table["probe"].unique()}
    preparation = replace(preparation, n_pieces=max(preparation.n_pieces, scores.n_pieces))

    def prepare(member: Member) -> Preparation:
        return replace(preparation, p_chance=member.name in probes)

    prints = known.read(prepare, runner)
    system = {"system": f"The scores are those of {path.name}.", "calibration": None}
    return prints, evaluating.take_scores(prints, scores, str(path), preparation.seed), system


def _template(specimen: Specimen, form: str) -> bytes:
    table = specimen.minutiae
    if form == "csv":
        return table_text(table).encode()
    table = table[table["angle"].notna()].copy()
    table[["x", "y"]] -= table[["x", "y"]].to_numpy(float).min(axis=0, initial=0)
    width, height = np.ceil(table[["x", "y"]].to_numpy(float).max(axis=0, initial=0) + 20)
    return encode_template(form, table, REFERENCE_DPI, (int(width), int(height)))[0]
