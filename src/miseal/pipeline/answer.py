"""A print's whole answer: the paper's model and the signed model, side by side."""

from dataclasses import replace

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.records import LEFT_OUT, AnalysedPrint
from miseal.pipeline.paper.print_model import Radii, about_print, print_model, separate_print
from miseal.pipeline.paper.sampling import Sampling, with_columns
from miseal.pipeline.signed.labelling import sign_minutiae, sign_print
from miseal.process.posterior import LEFT_OUT_ROWS, Progress, Separation
from miseal.process.strauss.model import Model, Priors
from miseal.reading.side import Side

PROBABILITIES = ("p_necessary", "p_forced", "p_chance")
NO_WINDOW = "No ridges can be read, so the paper's model gives no p_necessary."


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
        answer = about_print(_with_directions(signed, analysed.name), analysed, NO_WINDOW)
        return _with_left_out(answer, analysed.left_out), None
    paper = separate_print(analysed, radii, priors, sampling, seed, progress)
    answer = _with_left_out(joined(paper, signed), analysed.left_out)
    return answer, print_model(analysed.fields, radii)


def joined(paper: Separation, signed: Separation) -> Separation:
    """One table, summary and posterior from the two models' own."""
    both = zip(paper.posterior.notes, signed.posterior.notes, strict=True)
    notes = ["; ".join(filter(None, pair)) for pair in both]
    table = signed.table.assign(p_necessary=paper.table["p_necessary"], note=notes)
    warnings = [*paper.summary["warnings"], *signed.summary["warnings"]]
    answer = paper.annotated(signed=signed.summary["signed"], warnings=warnings)
    return replace(answer, table=table, signed=signed.signed)


def answer_template(template: Side, seed: int) -> Separation:
    """The signed model for minutiae without an image."""
    signed = _with_directions(sign_minutiae(template.minutiae, template.dpi, seed), template.name)
    answer = signed.annotated(
        name=template.name,
        basis=template.basis,
        notes=list(template.notes),
        warnings=[*template.warnings, *signed.summary["warnings"]],
    )
    return _with_left_out(answer, template.left_out)


def _with_left_out(answer: Separation, left_out: pd.DataFrame | None) -> Separation:
    """Rows that did not count get a note and no probabilities, so that sums count each once."""
    if left_out is None:
        return answer
    outcome = dict.fromkeys(PROBABILITIES, np.nan) | {"note": left_out[LEFT_OUT].tolist()}
    rows = with_columns(left_out.drop(columns=LEFT_OUT), **outcome).set_axis(left_out.index)
    return replace(answer, left_out=rows).annotated(**{LEFT_OUT_ROWS: rows.index.tolist()})


def _with_directions(signed: Separation, name: str) -> Separation:
    if signed.signed is None:
        raise InputError(
            f"{name}: no minutia has a direction, and without readable ridges nothing else can "
            "be judged. Add a column angle, or give a clear image of the print."
        )
    return signed
