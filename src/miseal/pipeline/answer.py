"""A print's whole answer: the paper's model and the signed model, side by side."""

from dataclasses import replace

import pandas as pd

from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI, USUAL_DENSITY, AnalysedPrint
from miseal.pipeline.paper.print_model import Radii, about_print, print_model, separate_print
from miseal.pipeline.paper.sampling import Sampling
from miseal.pipeline.signed.labelling import USUAL_SPACING, sign_minutiae, sign_print
from miseal.prints.plausibility.arrangement import filled_area
from miseal.process.posterior import Progress, Separation
from miseal.process.strauss.model import Model, Priors

NO_WINDOW = "No ridges can be read, so the paper's model gives no p_necessary."
BELIEVED_DENSITY = 2.5
"""A template is taken to be at 500 dpi unless its minutiae are this much denser or sparser."""
LEAST_FOR_A_SCALE = 12
LARGEST_PRINT = 150_000
"""Pixels at 500 dpi. Sparse minutiae on no more than this may be a few of a print's many."""


def answer_print(
    analysed: AnalysedPrint,
    radii: Radii,
    priors: Priors,
    sampling: Sampling,
    seed: int,
    progress: Progress | None = None,
    signed: Separation | None = None,
) -> tuple[Separation, Model | None]:
    """Both answers, and the paper's model unless the print has no window for it.

    `signed` is `sign_print`'s answer, where that is at hand already.
    """
    signed = signed or sign_print(analysed, seed)
    if not analysed.fields.window.any():
        return about_print(_with_directions(signed, analysed.name), analysed, NO_WINDOW), None
    paper = separate_print(analysed, radii, priors, sampling, seed, progress)
    return joined(paper, signed), print_model(analysed.fields, radii)


def joined(paper: Separation, signed: Separation) -> Separation:
    """One table, summary and posterior from the two models' own."""
    both = zip(paper.posterior.notes, signed.posterior.notes, strict=True)
    notes = ["; ".join(filter(None, pair)) for pair in both]
    table = signed.table.assign(p_necessary=paper.table["p_necessary"], note=notes)
    warnings = [*paper.summary["warnings"], *signed.summary["warnings"]]
    found = paper.annotated(signed=signed.summary["signed"], warnings=warnings)
    return replace(found, table=table, signed=signed.signed)


def answer_template(
    name: str, minutiae: pd.DataFrame, dpi: float | None, notes: tuple[str, ...], seed: int
) -> Separation:
    """The signed model for minutiae without an image; `dpi` is None if nothing states it."""
    if dpi is None:
        dpi, note = _likely_dpi(minutiae)
        notes += (note,)
    found = _with_directions(sign_minutiae(minutiae, dpi, seed), name)
    basis = f"1 template ({name}); minutiae supplied by the user, with no image."
    return found.annotated(name=name, basis=basis, notes=list(notes))


def _with_directions(found: Separation, name: str) -> Separation:
    if found.signed is None:
        raise InputError(
            f"{name}: no minutia has a direction, and without readable ridges nothing else can "
            "be judged. Add a column angle, or give a clear image of the print."
        )
    return found


def _likely_dpi(minutiae: pd.DataFrame) -> tuple[float, str]:
    """500, unless the minutiae lie much closer or farther apart than a finger's do there."""
    dpi, reason = REFERENCE_DPI, "assumed, since the minutiae state none"
    if len(minutiae) >= LEAST_FOR_A_SCALE:
        area = filled_area(minutiae[["x", "y"]].to_numpy(dtype=float))
        sparseness = area / USUAL_SPACING**2 * USUAL_DENSITY / len(minutiae)
        judged = float(f"{REFERENCE_DPI * sparseness**0.5:.2g}")
        if sparseness >= BELIEVED_DENSITY and area <= LARGEST_PRINT:
            reason += f" (were they all that the finger has there, it would be about {judged:g})"
        elif sparseness > 0 and not 1 / BELIEVED_DENSITY < sparseness < BELIEVED_DENSITY:
            dpi, reason = judged, "judged from how far apart the minutiae lie"
    return dpi, f"Resolution: {dpi:g} dpi {reason}; if that is wrong, set dpi (--dpi)."
