"""`analyse`, and the `Print` that it returns."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from miseal.api.arguments import require_data, require_function, warn_ignored
from miseal.api.notebook import card
from miseal.api.patterns import ONLY_AUXILIARY, chosen_priors, idle_proposal
from miseal.api.result import Result
from miseal.base.defaults import DEFAULT_SEED, given
from miseal.base.provenance import describe
from miseal.base.records import AnalysedPrint, Array, Fields
from miseal.cohorts.member import clean_name
from miseal.pipeline.analysis import analyse_files
from miseal.pipeline.answer import answer_print
from miseal.pipeline.paper.print_model import Radii
from miseal.pipeline.paper.sampling import Sampling
from miseal.prints.fields.patch_counts import necessary_minutiae_number
from miseal.process.posterior import Progress
from miseal.process.strauss.model import Priors
from miseal.reading.intake import Intake, Source, is_path

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from miseal.viewer.page import Page

UNNAMED = "print"


class Print:
    """A print with its fields and minutiae, in the image's own pixels.

    `analyse` makes one, and `load` opens one that the workflow has stored.

    Attributes
    ----------
    name : str
        Its name in titles and summaries.
    image : ndarray
        Its grey levels.
    minutiae : DataFrame
        A row for each minutia.
    fields : Fields
        Its region, the orientation and frequency of its ridges, and the intensity mu.
    notes, warnings : tuple of str
        What had to be assumed, and what needs your attention.

    Examples
    --------
    >>> import miseal
    >>> miseal.analyse("print.png")
    <Print print: ... minutiae, ... pixels at 500 dpi>
    """

    def __init__(
        self, analysed: AnalysedPrint, image: Source = None, reading: dict[str, Any] | None = None
    ) -> None:
        self._analysed = analysed
        # What `analyse` was given, for the page to show how to run it again.
        self._image_source, self._reading = image, reading

    @property
    def name(self) -> str:
        """Its name in titles and summaries."""
        return self._analysed.name

    @property
    def image(self) -> Array:
        """Grey levels as `[row, col]`, from 0 (black) to 1 (white)."""
        return self._analysed.pixels

    @property
    def minutiae(self) -> pd.DataFrame:
        """`x`, `y` and `angle`, then `type`, `quality` and the user's columns where known."""
        return self._analysed.minutiae

    @property
    def fields(self) -> Fields:
        """What `fields.npz` holds, as attributes, and `ridge_spacing`."""
        return self._analysed.fields

    @property
    def notes(self) -> tuple[str, ...]:
        """What reading had to settle, such as the resolution."""
        return self._analysed.notes

    @property
    def warnings(self) -> tuple[str, ...]:
        """What needs your attention, such as marks that do not fit the image."""
        return self._analysed.warnings

    def necessary_minutiae_number(self, patch: ArrayLike) -> float:
        """How many minutiae the ridge flow calls for in a patch.

        This is ``m(A) = |integral over A of (Phi div F + <grad Phi, F>)|``, the paper's equation 2,
        where F is the direction of the ridges and Phi their frequency. It is the number of ridges
        that leave the patch, less those that enter it.

        Parameters
        ----------
        patch : array of bool
            A mask of the image's shape that encloses no core or delta. Only its part in the print's
            window counts.

        Returns
        -------
        float
            The number of necessary minutiae, which need not be a whole number.

        Raises
        ------
        InputError
            If the mask has another shape than the image.

        Examples
        --------
        >>> import miseal
        >>> import numpy as np
        >>> scan = miseal.analyse("print.png")
        >>> patch = np.zeros(scan.image.shape, bool)
        >>> patch[60:110, 160:230] = True
        >>> 0 < scan.necessary_minutiae_number(patch) < 5
        True
        """
        require_data(patch=patch)
        return necessary_minutiae_number(self.fields, np.asarray(patch, dtype=bool))

    def separate(
        self,
        *,
        label_prior: str | None = None,
        priors: Priors | None = None,
        radii: tuple[float, float] | None = None,
        sampler: str = Sampling.sampler,
        iterations: int | None = None,
        proposal: str | None = None,
        seed: int = DEFAULT_SEED,
        progress: Progress | None = None,
    ) -> Result:
        """Find which minutiae the ridge flow forces, and which are characteristic.

        Two models answer. The paper's gives ``p_necessary`` from the minutiae's places. The signed
        model also uses their directions, and gives ``p_forced`` and ``p_chance``.

        Parameters
        ----------
        label_prior : {"paper", "none"}, optional
            Whether the paper's prior on each point's label is used. It is by default; "none" gives
            calibrated probabilities. This overrides the choice in `priors`.
        priors : Priors, optional
            The priors of the paper's model, for pixels at 500 dpi. By default they are the paper's.
        radii : (float, float), optional
            The hard core distance h and the interaction distance R, in pixels at 500 dpi. By
            default they are one and three ridge spacings.
        sampler : {"collapsed", "auxiliary", "published"}, optional
            All three draw from the same posterior. The default, "collapsed", is the fastest.
            "published" is the paper's algorithm, and "auxiliary" the same with tuning;
            both need R.
        iterations : int, optional
            The length of the run: by default 20,000 for "collapsed", and else 1,000,000.
        proposal : {"tuned", "paper"}, optional
            How the sampler "auxiliary" proposes new values of the parameters: in steps that are
            tuned to the posterior, or in the paper's steps.
        seed : int, default 0
            Equal seeds give equal results.
        progress : callable, optional
            Called now and then as ``progress(done, total)``.

        Returns
        -------
        Result
            Each minutia's probabilities, and the posterior behind them.

        Raises
        ------
        InputError
            If an argument is out of range, or there are neither readable ridges nor directions.
        MissingDependencyError
            If the sampler needs R and spatstat, and they are not installed.

        Warns
        -----
        UserWarning
            If `proposal` is given to a sampler that has none.

        Examples
        --------
        >>> import miseal
        >>> result = miseal.analyse("print.png").separate(label_prior="none")
        >>> characteristic = result.table.nsmallest(3, "p_chance")
        >>> bool((characteristic["p_chance"] < result.table["p_chance"].mean()).all())
        True
        """
        require_function("progress", progress)
        priors = chosen_priors(priors, label_prior)
        sampling = Sampling(sampler, iterations, proposal=proposal)
        warn_ignored(idle_proposal(sampling), ONLY_AUXILIARY)
        answer = answer_print(self._analysed, Radii.of(radii), priors, sampling, seed, progress)
        return Result(*answer, self.image)

    def view(self, **settings: Any) -> "Page":
        """Make a page on which to explore the print and correct its minutiae.

        Parameters
        ----------
        **settings
            The arguments of `Print.separate`, whose answer the page shows.

        Returns
        -------
        Page
            A notebook shows it, and its ``save(path)`` writes one file that any browser opens.

        Raises
        ------
        InputError, MissingDependencyError
            As for `Print.separate`.

        Examples
        --------
        >>> import miseal
        >>> miseal.analyse("print.png").view(label_prior="none").save("print.html")
        """
        from miseal.viewer.commands import python_command
        from miseal.viewer.page import Page, print_page

        separation = self.separate(**settings)._separation
        command = python_command(self._analysed, self._image_source, self._reading, settings)
        return Page(print_page(self._analysed, separation, command))

    def plot(self) -> "Figure":
        """Draw the print with its minutiae, and beside it the intensity mu.

        Returns
        -------
        matplotlib.figure.Figure
            The figure, which is not shown or saved until you ask for that.

        Examples
        --------
        >>> import miseal
        >>> miseal.analyse("print.png").plot().savefig("print_and_mu.png")
        """
        from miseal.figures.analysed_print import analysed_print

        return analysed_print(self._analysed, describe([self._analysed]))

    def __repr__(self) -> str:
        return f"<Print {self._title()}>"

    def _repr_html_(self) -> str:
        return card(self._title(), [*self.warnings, *self.notes], self.plot(), self.minutiae)

    def _title(self) -> str:
        height, width = self.image.shape
        return (
            f"{self.name}: {len(self.minutiae)} minutiae, "
            f"{width} x {height} pixels at {self.fields.dpi:g} dpi"
        )


def analyse(
    image: Source,
    roi: Source | None = None,
    minutiae: Source | None = None,
    dpi: float | None = None,
    *,
    name: str | None = None,
    **settings: Any,
) -> Print:
    """Find a print's region, the fields of its ridge flow, and its minutiae.

    Parameters
    ----------
    image : str, path or array
        An image file or biometric record, or pixels as ``[row, col]``, grey or with the colour
        channels last.
    roi : str, path or array, optional
        The region of interest, as a mask of the image's size. By default it is found in the image.
    minutiae : str, path, DataFrame or array, optional
        Marked minutiae to use in place of extracted ones: a file, a table with the columns ``x``,
        ``y`` and ``angle``, or rows of these. In a table or array, y runs down from the top, and
        angles are in radians, counter-clockwise on screen.
    dpi : float, optional
        The image's resolution. By default it is what the file states, unless the spacing of the
        ridges rules that value out.
    name : str, optional
        The print's name in titles and summaries. By default it is the file's stem.
    **settings
        The commands' other settings of reading and analysis, with ``_`` for ``-``. For example,
        ``print=2`` takes the second of several prints, and ``smoothing=25`` smooths mu more.

    Returns
    -------
    Print
        The analysed print. Its ``notes`` say what had to be assumed.

    Raises
    ------
    InputError
        If a file cannot be read, the image shows no print, the region or the minutiae do not fit
        the image, or a setting is unknown or out of range.
    MissingDependencyError
        If ``extractor="leader"`` is chosen and that network is not installed.

    Examples
    --------
    >>> import miseal
    >>> scan = miseal.analyse("print.png")
    >>> scan.fields.dpi
    500.0
    >>> list(scan.minutiae.columns)
    ['x', 'y', 'angle', 'type', 'quality']

    Minutiae that you have marked are used as they are.

    >>> marked = miseal.analyse("print.png", minutiae=scan.minutiae[:20])
    >>> len(marked.minutiae)
    20
    """
    require_data(image=image, roi=roi, minutiae=minutiae)
    reading = given(roi=roi, dpi=dpi, name=name, **settings)
    name = clean_name(str(name or (Path(image).stem if is_path(image) else UNNAMED)))
    analysed = analyse_files(name, image, roi, minutiae, Intake.of(dpi=dpi, **settings))
    return Print(analysed, image, reading)
