"""The signed model for a print or a template: from directed minutiae to its answer."""

from dataclasses import asdict
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.records import (
    REFERENCE_DPI,
    TEMPLATE_SPACING,
    USUAL_DENSITY,
    AnalysedPrint,
    Array,
    Fields,
)
from miseal.base.seeds import stream
from miseal.base.versions import versions
from miseal.pipeline.paper.sampling import checked_seed, with_columns
from miseal.pipeline.signed.chance import flow_parts, p_chance
from miseal.pipeline.signed.fitted import IMAGE, TEMPLATE, SignedSettings, fitted
from miseal.prints.fields.flow import Flow, interpolated_flow, measured_flow, on_region
from miseal.process.diagnostics import convergence_warnings, describe_draws
from miseal.process.posterior import Posterior, Separation, Signed
from miseal.process.signed.chain import DRAWS, sample_signed
from miseal.process.signed.model import SignedDraws, SignedPattern, Sites

HOLE = 1.25
"""Ridge spacings around a place that its expected flow ignores, lest a minutia explain itself."""
NARROW, WIDE = 0.5, 2.0
"""The variations' widths, as multiples of the smoothing."""
BEND_NOISE = 0.2
"""The variance that stray minutiae give to the fanning's detail, as a multiple of that of their own
smoothed density. Measured on all-random synthetic prints."""
VARIATION_SPREAD = 0.4
"""The prior spread of the weight that a print gives to each variation."""
NODE_CELLS = 4
LEAST_READABLE = 0.5
"""With a smaller share of its marks on readable ridges, a print is treated as a template."""
MOST_MINUTIAE, MOST_EXTENT = 1000, 250.0
"""The extent is in ridge spacings: about a hand's breadth."""
FEWEST_FOR_A_SHARE = 5
"""Of fewer minutiae, the share would be the priors' and not the print's."""
LONGER_RUN = 4
NO_DIRECTION = "no direction, which p_forced and p_chance need"
OUTSIDE_REGION = "outside the region"
OFF_THE_PRINT = "off the print: no ridge flow to judge it by"
CONVERGED = ("lambda", "amplitude", "n_random")


class MinutiaeInFlow(NamedTuple):
    """Directed minutiae as rows `(x, y, angle)`, with their flow and its source."""

    minutiae: Array
    flow: Flow
    source: str
    dpi: float

    @property
    def places(self) -> Array:
        return self.minutiae[:, 0] + 1j * self.minutiae[:, 1]


def evidence_of(minutiae: Array, fields: Fields | None, marked: bool, dpi: float) -> MinutiaeInFlow:
    """The orientation is the image's, unless there is none or it is too poor at the marks."""
    legible = fields is not None and fields.window.any()
    spacing = fields.ridge_spacing if fields and legible else TEMPLATE_SPACING * dpi / REFERENCE_DPI
    if (
        len(minutiae) > MOST_MINUTIAE
        or np.ptp(minutiae[:, :2], axis=0).max() > MOST_EXTENT * spacing
    ):
        raise InputError(
            f"The signed model can handle at most {MOST_MINUTIAE:,} minutiae, spread over at most "
            f"{MOST_EXTENT:g} ridge spacings. At {dpi:g} dpi, these {len(minutiae):,} are too many "
            "or too far apart. Give the minutiae of one finger, in pixels, and their resolution."
        )
    if fields and legible:
        found = MinutiaeInFlow(minutiae, measured_flow(fields, minutiae, marked), IMAGE, dpi)
        if not marked or found.flow.at(found.flow.trust, found.places).mean() >= LEAST_READABLE:
            return found
    return MinutiaeInFlow(minutiae, interpolated_flow(minutiae, spacing), TEMPLATE, dpi)


def signed_pattern(evidence: MinutiaeInFlow, smoothing: float) -> SignedPattern:
    """The problem in ridge spacings."""
    flow = evidence.flow
    nodes, areas = flow.nodes(NODE_CELLS)
    expected, *variations = _expected_flow(evidence, smoothing)
    if evidence.source == IMAGE:
        # Ridges that grow finer over a wide area force minutiae too.
        variations.append(flow.crowding(WIDE * smoothing, HOLE))

    def sites(places: Array, directions: Array) -> Sites:
        known = np.array([flow.at(grid, places) for grid in (expected, *variations)])
        return Sites(places / flow.spacing, directions, known[0], VARIATION_SPREAD * known[1:])

    return SignedPattern(
        sites(evidence.places, np.exp(-1j * evidence.minutiae[:, 2])),
        sites(nodes, np.exp(0.5j * np.angle(flow.at(flow.doubled, nodes)))),
        areas,
    )


def _expected_flow(evidence: MinutiaeInFlow, smoothing: float) -> tuple[Array, Array, Array]:
    """On the flow's grid; then what a narrower and a wider smoothing would add to it."""
    flow = evidence.flow
    # An interpolated orientation holds no minutia's own bend, and so has no hole and no noise.
    hole, noise = (HOLE, BEND_NOISE) if evidence.source == IMAGE else (0.0, 0.0)
    noise *= len(evidence.minutiae) / flow.area / (4 * np.pi * smoothing**2)
    fine, middle, wide = (flow.fanning(k * smoothing, hole) for k in (NARROW, 1, WIDE))
    return flow.expected(fine, middle, wide, noise), fine - middle, wide - middle


def chance_features(
    evidence: MinutiaeInFlow, smoothing: float, places: Array, *directions: Array
) -> list[Array]:
    """What `chance.expected_matches` needs of the places, for each set of directions there."""
    flow = evidence.flow
    # A handful of minutiae says little of a print's density.
    count, area = len(evidence.minutiae) + 10, flow.area + 10 / USUAL_DENSITY
    # Another finger has the usual ridge spacing, whatever this one has.
    fineness = TEMPLATE_SPACING * evidence.dpi / REFERENCE_DPI / flow.spacing
    parts = flow_parts(flow, _expected_flow(evidence, smoothing)[0], evidence.minutiae, places)
    bend = np.sqrt(flow.at(flow.bend, places).clip(0))
    density = np.full(len(places), np.log(count / area * fineness**2 / USUAL_DENSITY))
    return [
        np.column_stack([fineness * (parts * ahead.conj()[:, None]).real, bend, density])
        for ahead in directions
    ]


def own_features(evidence: MinutiaeInFlow, smoothing: float) -> Array:
    """`chance_features` of the print's own minutiae."""
    directions = np.exp(-1j * evidence.minutiae[:, 2])
    return chance_features(evidence, smoothing, evidence.places, directions)[0]


def sign_print(analysed: AnalysedPrint, seed: int) -> Separation:
    """`sign_minutiae` for a print."""
    fields, marked = analysed.fields, analysed.marked and not analysed.corrected
    return sign_minutiae(analysed.minutiae, fields.dpi, seed, fields, marked, analysed.roi_given)


def judged_evidence(analysed: AnalysedPrint) -> MinutiaeInFlow | None:
    """`evidence_of` the minutiae that `sign_print` judges, if there are any."""
    rows, fields = analysed.minutiae[["x", "y", "angle"]].to_numpy(float), analysed.fields
    if not len(rows := rows[_reasons_left_out(rows, fields, analysed.roi_given) == ""]):
        return None
    found = evidence_of(rows, fields, analysed.marked and not analysed.corrected, fields.dpi)
    return _within(found, fields, analysed.roi_given)


def _within(evidence: MinutiaeInFlow, fields: Fields | None, roi_given: bool) -> MinutiaeInFlow:
    if fields and roi_given:
        return evidence._replace(flow=evidence.flow.within(fields.roi, evidence.places))
    return evidence


def _reasons_left_out(rows: Array, fields: Fields | None, roi_given: bool) -> Array:
    """For each row `(x, y, angle)`, why the model cannot judge it; empty if it can."""
    reasons = np.where(np.isfinite(rows[:, 2]), "", NO_DIRECTION).astype(object)
    places = rows[:, 0] + 1j * rows[:, 1]
    if fields and roi_given:
        reasons[~on_region(fields.roi, places)] = OUTSIDE_REGION
    elif fields and fields.window.any():
        around = fields.ridge_spacing * np.r_[0, np.exp(2j * np.pi * np.arange(16) / 16)]
        off = ~on_region(fields.roi, places[:, None] + around).any(axis=1)
        # Where most marks lie off it, the person saw more of the print than was found.
        if off.sum() <= (1 - LEAST_READABLE) * len(rows):
            reasons[off] = OFF_THE_PRINT
    return reasons


def sign_minutiae(
    minutiae: pd.DataFrame,
    dpi: float,
    seed: int,
    fields: Fields | None = None,
    marked: bool = True,
    roi_given: bool = False,
) -> Separation:
    """The signed model's answer alone: `p_necessary` is empty, and there are no draws of it."""
    rows = minutiae[["x", "y", "angle"]].to_numpy(dtype=float)
    notes = tuple(map(str, _reasons_left_out(rows, fields, roi_given)))
    used, rng = np.array([not note for note in notes], bool), stream(checked_seed(seed), "signed")
    probabilities, signed, summary = np.full((2, len(rows)), np.nan), None, None
    if used.any():
        evidence = _within(evidence_of(rows[used], fields, marked, dpi), fields, roi_given)
        settings = fitted().settings[evidence.source]
        pattern = signed_pattern(evidence, settings.smoothing)
        for length in (DRAWS, LONGER_RUN * DRAWS):
            draws = sample_signed(pattern, settings.priors, rng, length)
            signed = _in_pixels(draws, pattern, used, evidence.flow.spacing)
            summary = _summary(signed, pattern, evidence, settings)
            if summary["converged"]:
                break
        chance = p_chance(own_features(evidence, settings.smoothing), settings.chance)
        probabilities[:, used] = draws.p_forced, chance
    table = with_columns(
        minutiae,
        p_necessary=np.full(len(rows), np.nan),
        note=list(notes),
        p_forced=probabilities[0],
        p_chance=probabilities[1],
    )
    whole: dict[str, Any] = {
        "n_points": len(rows),
        "signed": summary,
        "seed": int(seed),
        "versions": versions(),
    }
    whole |= {"dpi": dpi, "warnings": _warnings(summary, notes)}
    return Separation(table, whole, Posterior.absent(notes), signed)


def _in_pixels(draws: SignedDraws, pattern: SignedPattern, used: Array, spacing: float) -> Signed:
    places, flow = pattern.nodes.places * spacing, draws.at_nodes / spacing**2
    rows = np.column_stack([places.real, places.imag, flow.real, flow.imag])
    return Signed(
        used, draws.lambda_ / spacing**2, draws.amplitude, draws.exposure, draws.forced, rows
    )


def _summary(
    signed: Signed, pattern: SignedPattern, evidence: MinutiaeInFlow, settings: SignedSettings
) -> dict[str, Any]:
    count, spacing = int(signed.used.sum()), evidence.flow.spacing
    quantities = {
        "share_random": signed.n_random / count,
        "n_random": signed.n_random,
        "lambda": signed.lambda_,
        "amplitude": signed.amplitude,
    }
    estimates = {name: describe_draws(draws) for name, draws in quantities.items()}
    return {
        **estimates,
        "share_random": estimates["share_random"] if count >= FEWEST_FOR_A_SHARE else None,
        "converged": not convergence_warnings({name: estimates[name] for name in CONVERGED}),
        "n_used": count,
        "area": float(pattern.areas.sum() * spacing**2),
        "ridge_spacing": spacing,
        "orientation_from": evidence.source,
        "smoothing": settings.smoothing,
        "priors": asdict(settings.priors),
        "priors_fitted_to": fitted().basis,
    }


def _warnings(summary: dict[str, Any] | None, notes: tuple[str, ...]) -> list[str]:
    warnings = []
    if off := notes.count(OFF_THE_PRINT):
        warnings.append(f"Marks off the print, which are not judged: {off} of {len(notes)}.")
    if summary is not None and not summary["converged"]:
        warnings.append(
            "The signed model's chains have not converged, so p_forced is rough: try another seed."
        )
    return warnings


Evidence = MinutiaeInFlow  # Its released name.
