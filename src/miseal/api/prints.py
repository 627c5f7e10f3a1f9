"""`analyse`, and the `Print` that it returns."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from miseal.api.arguments import require_data, require_function
from miseal.api.notebook import card
from miseal.api.patterns import chosen_priors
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
    """A print with its fields and minutiae, in the image's own pixels."""

    def __init__(
        self, analysed: AnalysedPrint, image: Source = None, reading: dict[str, Any] | None = None
    ) -> None:
        self._analysed = analysed
        # What `analyse` was given, for the page to show how to run it again.
        self._image_source, self._reading = image, reading

    @property
    def name(self) -> str:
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
        return self._analysed.warnings

    def necessary_minutiae_number(self, patch: ArrayLike) -> float:
        """m(A) of the paper's equation 2: how many minutiae the ridge flow calls for in a patch.

        `patch` is a mask of the image's shape that encloses no core or delta. Only its part in
        the window counts.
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
        """Each minutia's probabilities. The arguments are those of `miseal.separate`.

        `radii` and `priors` are in pixels at 500 dpi. The radii are one and three ridge spacings
        unless they are given.
        """
        require_function("progress", progress)
        priors = chosen_priors(priors, label_prior)
        sampling = Sampling(sampler, iterations, proposal=proposal)
        answer = answer_print(self._analysed, Radii.of(radii), priors, sampling, seed, progress)
        return Result(*answer, self.image)

    def view(self, **settings: Any) -> "Page":
        """A page on which to see the print and correct its minutiae.

        `settings` are those of `separate`. A notebook shows the page, and `.save(path)` writes it.
        """
        from miseal.viewer.commands import python_command
        from miseal.viewer.page import Page, print_page

        separation = self.separate(**settings)._separation
        command = python_command(self._analysed, self._image_source, self._reading, settings)
        return Page(print_page(self._analysed, separation, command))

    def plot(self) -> "Figure":
        """The print with its minutiae, and mu."""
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
    """Find a print's region, fields and minutiae.

    Args:
        image: a file, or pixels as `[row, col]`, grey or with colour channels last.
        roi: the region of interest instead of ours: a file, or a mask of the image's shape.
        minutiae: marked ones instead of ours: a file, a table with `x`, `y` and `angle`, or rows
            of these. In memory, y runs down and angles are radians, counter-clockwise on screen.
        dpi: the image's resolution.
        name: for titles and the summary; the file's stem by default.
        settings: the command line's other settings of reading and analysis, such as `smoothing`,
            or `print=2` for the second of several prints in the image.
    """
    require_data(image=image, roi=roi, minutiae=minutiae)
    reading = given(roi=roi, dpi=dpi, name=name, **settings)
    name = clean_name(str(name or (Path(image).stem if is_path(image) else UNNAMED)))
    analysed = analyse_files(name, image, roi, minutiae, Intake.of(dpi=dpi, **settings))
    return Print(analysed, image, reading)
