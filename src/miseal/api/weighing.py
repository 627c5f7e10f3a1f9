"""`weigh`, and the `Weight` that it returns."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from miseal.api.calibration import Calibration
from miseal.api.notebook import card
from miseal.api.prints import Print
from miseal.api.sides import OF_A_SIDE, OF_THE_REFERENCE, settings_of_pair, weigh_sources
from miseal.base.errors import InputError
from miseal.base.numbering import with_numbers
from miseal.io.figures import write_figure
from miseal.io.tables import read_own_table, write_table
from miseal.pipeline.weighing.answer import Weighing
from miseal.pipeline.weighing.pair_table import SIDES, WHOLE_NUMBERS
from miseal.pipeline.weighing.scoring import Search
from miseal.reading.intake import Source, is_path
from miseal.reading.side import Side
from miseal.store.documents import read_document, write_document
from miseal.store.saving import Inputs, Place, saving

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from miseal.viewer.page import Page

WEIGHT, PAIRS, PICTURE, PAGE = FILES = "weight.json", "pairs.csv", "pairs.png", "pairs.html"


class Weight:
    """How much more probable two prints are if they are of one finger than if they are of two.

    `weigh` returns one, and `load` opens one that was saved.

    Attributes
    ----------
    log10_lr : float
        The log10 likelihood ratio, within the bounds that the calibration supports. 3 is 1,000 to 1
        for one finger, and 0 is no evidence either way.
    score : float
        The same without bounds, to order candidates by.
    turn : float or None
        The degrees, counter-clockwise, by which the probe is turned onto the reference.
    mirrored : bool
        Whether the probe's left and right are exchanged before that turn.
    pairs : pandas.DataFrame
        Each minutia's `partner`, `p_chance` and `contribution`, as in ``pairs.csv``.
    summary : dict
        All of ``weight.json``, with the `sentence`, the `calibration` and any `warnings`.

    Examples
    --------
    >>> import miseal
    >>> weight = miseal.weigh("print.png", "mate.png")
    >>> bool(abs(weight.pairs["contribution"].sum() - weight.score) < 1e-6)
    True
    """

    def __init__(
        self,
        weighing: Weighing,
        commands: Callable[[], Any] | None = None,
        inputs: Inputs = (),
        stored: dict[str, bytes] | None = None,
    ) -> None:
        """`stored` are a saved picture and page, which may show prints no longer at hand."""
        self._weighing, self._commands, self._inputs = weighing, commands, list(inputs)
        self._stored = stored or {}

    @property
    def log10_lr(self) -> float:
        """Within the bounds that the calibration supports; 0 is no evidence either way."""
        return float(self.summary["log10_lr"])

    @property
    def score(self) -> float:
        """The same without bounds, to order candidates by."""
        return float(self.summary["score"])

    @property
    def turn(self) -> float | None:
        """The degrees, counter-clockwise, by which the probe is turned onto the reference."""
        return self.summary["turn"]  # type: ignore[no-any-return]

    @property
    def mirrored(self) -> bool:
        """Whether the probe's left and right are exchanged before that turn."""
        return bool(self.summary["mirrored"])

    @property
    def pairs(self) -> pd.DataFrame:
        """Each minutia's `partner`, `p_chance` and `contribution`, as in `pairs.csv`."""
        return self._weighing.pairs

    @property
    def summary(self) -> dict[str, Any]:
        """All of `weight.json`, with the `sentence`, `bounded`, `alignment` and `warnings`."""
        return self._weighing.summary

    def plot(self) -> "Figure":
        """Draw the pairs on both prints, and what each minutia adds.

        Returns
        -------
        matplotlib.figure.Figure

        Examples
        --------
        >>> import miseal
        >>> miseal.weigh("print.png", "mate.png").plot().savefig("pairs.png")
        """
        from miseal.figures.pairs import pairs_figure

        sides = self._weighing.probe, self._weighing.reference
        images = [side.analysed.pixels if side.analysed else None for side in sides]
        return pairs_figure(self.summary, self.pairs, images)

    def view(self) -> "Page":
        """Make the page that shows the two prints side by side.

        Returns
        -------
        Page
            A notebook shows it, and its method ``save(path)`` writes it as one HTML file.

        Examples
        --------
        >>> import miseal
        >>> miseal.weigh("print.png", "mate.png").view().save("pairs.html")
        """
        from miseal.viewer.comparison import comparison_page
        from miseal.viewer.page import Page

        if PAGE in self._stored:
            return Page(self._stored[PAGE].decode())
        return Page(comparison_page(self._weighing, self._commands and self._commands()))

    def save(self, folder: Place, force: bool = False) -> None:
        """Write ``weight.json``, ``pairs.csv``, ``pairs.png`` and ``pairs.html``: all or none.

        An earlier result that may have been edited is kept under a name that ends in ``.old``.

        Parameters
        ----------
        folder : str or path
            Where to write. It is made if need be.
        force : bool
            Whether to replace files that miseal did not write.

        Raises
        ------
        InputError
            If a file cannot be written, or would replace an input or a file of another kind.

        Examples
        --------
        >>> import miseal
        >>> miseal.weigh("print.png", "mate.png").save("weight")
        >>> miseal.load("weight").log10_lr > 0
        True
        """
        with saving(folder, force, self._inputs, FILES) as stage:
            write_document(stage / WEIGHT, self.summary)
            write_table(stage / PAIRS, self.pairs)
            self.view().save(stage / PAGE)
            if PICTURE in self._stored:
                (stage / PICTURE).write_bytes(self._stored[PICTURE])
            else:
                write_figure(self.plot(), stage / PICTURE, quickly=True)

    def __repr__(self) -> str:
        return f"<Weight log10 LR {self.log10_lr:.1f}. {self.summary['sentence']}>"

    def _repr_html_(self) -> str:
        pairs = self.pairs.sort_values("contribution", ascending=False)
        return card(self.summary["sentence"], self.summary["warnings"], self.plot(), pairs)


def weigh(
    probe: Print | Source,
    reference: Print | Source,
    *more_references: Print | Source,
    max_turn: float = Search.max_turn,
    mirror: bool = True,
    ridges: bool = True,
    calibration: Calibration | Place | None = None,
    **settings: Any,
) -> Weight:
    """Weigh a probe against a known print: are they of the same finger, or of two?

    The ratio is validated on plain impressions and pieces of them, and is not for casework.

    Parameters
    ----------
    probe : Print, path, array or DataFrame
        The print in question: an image, a template's file, or minutiae as `analyse` takes them.
    reference : Print, path, array, DataFrame, or a list of these
        The known print. If its file holds several prints and `reference_print` chooses none, all
        are tried, and the ratio is the mean of theirs.
    *more_references : Print, path, array or DataFrame
        Other impressions of the reference's finger. All together give one ratio.
    max_turn : float
        The degrees by which the probe may be turned, either way.
    mirror : bool
        Whether the probe's mirror image is tried too.
    ridges : bool
        Whether the ridges are weighed too, if both the probe and the reference have an image.
    calibration : Calibration, str or path, optional
        What `calibrate` gave, or its file. By default, the shipped one.
    **settings
        The probe's `minutiae`, `roi`, `dpi` and other settings of `analyse`; and those of the
        references, as `reference_dpi` and so on. With several references, `reference_minutiae`
        and `reference_roi` are lists, with an item or None for each.

    Returns
    -------
    Weight

    Raises
    ------
    InputError
        If the probe or a reference cannot be read, a setting is unknown, or the calibration was
        fitted for another model than the one in this release of miseal.

    Examples
    --------
    >>> import miseal
    >>> miseal.weigh("print.png", "mate.png").log10_lr > 2
    True
    >>> miseal.weigh("print.png", "other.png").log10_lr < 0
    True
    """
    search = Search(max_turn, mirror, ridges)
    first: Any = reference if _is_list_of_sources(reference) else [reference]
    sources = [*first, *more_references]
    weighing, shown, files = weigh_sources(probe, sources, search, calibration, settings)

    def commands() -> Any:
        from miseal.viewer.commands import python_weighing

        sides, again = [probe, sources[shown]], settings_of_pair(settings, shown, len(sources))
        for k, prefix in enumerate(("", OF_THE_REFERENCE)):
            if isinstance(one := sides[k], Print):
                sides[k], reading = one._image_source, one._reading or {}
                again |= {prefix + name: reading[name] for name in OF_A_SIDE if name in reading}
        again |= {"max_turn": max_turn} if max_turn != Search.max_turn else {}
        again |= {} if mirror else {"mirror": False}
        again |= {} if ridges else {"ridges": False}
        return python_weighing(weighing, sides[0], sides[1], **again, calibration=calibration)

    return Weight(weighing, commands, files)


def _is_list_of_sources(reference: Any) -> bool:
    """A list of rows of numbers is one table of minutiae."""
    if not isinstance(reference, list | tuple) or not reference:
        return False
    return all(is_path(x) or isinstance(x, Print) or getattr(x, "ndim", 0) > 1 for x in reference)


def read_weight(folder: Path) -> Weight:
    """What `Weight.save` wrote."""
    summary = read_document(folder / WEIGHT)
    try:
        pairs = read_own_table(folder / PAIRS, ["side", "note"]).fillna({"note": ""})
        counts = dict.fromkeys(pairs.columns.intersection(WHOLE_NUMBERS), "Int64")
        pairs = with_numbers(pairs.astype(counts))
        tables = (pairs.loc[pairs["side"] == role, ["x", "y", "angle"]] for role in SIDES)
        probe, reference = (
            Side(summary[role]["name"], table.reset_index(drop=True), summary[role]["dpi"])
            for role, table in zip(SIDES, tables, strict=True)
        )
    except (KeyError, TypeError, ValueError):
        raise InputError(f"{folder}: {WEIGHT} or {PAIRS} is damaged. Weigh again.") from None
    stored = {}
    for name in (PICTURE, PAGE):
        with suppress(OSError):
            stored[name] = (folder / name).read_bytes()
    return Weight(Weighing(summary, pairs, probe, reference), stored=stored)
