"""`Result`: the answer for one print or pattern."""

from os import PathLike
from typing import TYPE_CHECKING, Any

import pandas as pd

from miseal.api.notebook import card
from miseal.base.errors import InputError, MissingDependencyError, shown
from miseal.base.records import Array
from miseal.io.figures import write_figure
from miseal.pipeline.wording import headline
from miseal.process.posterior import Separation
from miseal.process.strauss.model import Model
from miseal.store.posterior import posterior_dataset, signed_dataset
from miseal.store.results import FILES, OVERVIEW, write_separation
from miseal.store.saving import saving

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Result:
    """The answer for one print, template or point pattern.

    `separate`, `Print.separate` and `load` return one.

    Attributes
    ----------
    table : DataFrame
        A row for every input point, with its probabilities.
    summary : dict
        The posterior's summaries, the settings, and any ``warnings``.

    Examples
    --------
    >>> import miseal
    >>> result = miseal.separate("marks.csv")
    >>> share = result.summary["signed"]["share_random"]
    >>> share["q05"] < share["mean"] < share["q95"]
    True
    """

    def __init__(
        self,
        separation: Separation,
        model: Model | None,
        image: Array | None = None,
        *,
        overview: bytes | None = None,
    ) -> None:
        """`overview` is a stored picture, which may show a print that is no longer at hand."""
        self._separation, self._model, self._image = separation, model, image
        self._overview = overview

    @property
    def table(self) -> pd.DataFrame:
        """A row for every input point, in input order, as in ``labels.csv``.

        It has ``p_necessary``, and for minutiae also ``p_forced`` and ``p_chance``. Where one is
        missing, as for a repeated row, the column ``note`` says why.
        """
        return self._separation.with_every_row().table

    @property
    def summary(self) -> dict[str, Any]:
        """Posterior summaries, settings and `warnings`, as in `summary.json`."""
        return self._separation.summary

    def to_arviz(self, model: str | None = None) -> Any:
        """Give one model's posterior draws to ArviZ, for its diagnostics and plots.

        Parameters
        ----------
        model : {"paper", "signed"}, optional
            By default the paper's model, if it was fitted.

        Returns
        -------
        arviz.InferenceData or xarray.DataTree
            The first for ArviZ before 1.0, and the second from then on.

        Raises
        ------
        InputError
            If this result has no draws of that model.
        MissingDependencyError
            If ArviZ is not installed.

        Examples
        --------
        >>> import miseal
        >>> draws = miseal.separate("marks.csv").to_arviz("signed")
        >>> draws.posterior["lambda"].dims
        ('chain', 'draw')
        """
        outcome = self._separation.with_every_row()
        fitted = ["paper"] * ("beta" in outcome.summary) + ["signed"] * (outcome.signed is not None)
        if str(model := fitted[0] if model is None else model) not in fitted:
            held = " and ".join(fitted)
            raise InputError(f"This result has draws of {held}, not of {shown(model)}.")
        try:
            import arviz
        except ImportError:
            raise MissingDependencyError("to_arviz needs ArviZ: pip install arviz") from None
        if model == "signed" and outcome.signed is not None:
            draws = signed_dataset(outcome.signed)
        else:
            draws = posterior_dataset(outcome.posterior)
        if arviz.__version__.startswith("0."):
            return arviz.InferenceData(posterior=draws)
        from xarray import DataTree

        return DataTree.from_dict({"posterior": draws})

    def plot(self) -> "Figure":
        """Draw a map of each probability, and the traces of the sampler.

        Returns
        -------
        matplotlib.figure.Figure
            The figure that `save` writes as ``overview.png``.

        Examples
        --------
        >>> import miseal
        >>> miseal.separate("marks.csv").plot().savefig("overview.pdf")
        """
        from miseal.figures.overview import overview

        return overview(self._separation, self._model, self._image)

    def save(self, folder: str | PathLike[str], force: bool = False) -> None:
        """Write ``labels.csv``, ``summary.json``, ``posterior.nc`` and ``overview.png``.

        Either all four are written, or none.

        Parameters
        ----------
        folder : str or path
            Where to write them. It is made if it does not exist.
        force : bool, default False
            Whether to replace files of these names that miseal did not write, or that you changed.

        Raises
        ------
        InputError
            If such a file is in the way, or the folder cannot be written.

        Examples
        --------
        >>> import os
        >>> import miseal
        >>> miseal.separate("marks.csv").save("result")
        >>> sorted(os.listdir("result"))
        ['labels.csv', 'overview.png', 'posterior.nc', 'summary.json']
        """
        with saving(folder, force, names=FILES) as stage:
            write_separation(stage, self._separation)
            if self._overview is None:
                write_figure(self.plot(), stage / OVERVIEW, quickly=True)
            else:
                (stage / OVERVIEW).write_bytes(self._overview)

    def __repr__(self) -> str:
        return f"<Result {headline(self.summary)}>"

    def _repr_html_(self) -> str:
        return card(headline(self.summary), self.summary["warnings"], self.plot(), self.table)
