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
    """What `separate`, `Print.separate` and `load` return."""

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
        """Every input point in input order, with `p_necessary`, a `note`, and for minutiae
        `p_forced` and `p_chance`."""
        return self._separation.with_every_row().table

    @property
    def summary(self) -> dict[str, Any]:
        """Posterior summaries, settings and `warnings`, as in `summary.json`."""
        return self._separation.summary

    def to_arviz(self, model: str | None = None) -> Any:
        """One model's joint draws, "paper" or "signed"; by default the paper's, if it has any.

        They come as the installed ArviZ takes them: `InferenceData` before 1.0, then a `DataTree`.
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
        """A map for each probability, and the traces."""
        from miseal.figures.overview import overview

        return overview(self._separation, self._model, self._image)

    def save(self, folder: str | PathLike[str], force: bool = False) -> None:
        """Write `labels.csv`, `summary.json`, `posterior.nc` and `overview.png`: all or none.

        Only with `force` do they replace files that miseal did not write, or that were changed.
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
