"""The layers of a picture, from the bottom up, each with its legend."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from miseal.base.records import REFERENCE_DPI, TEMPLATE_SPACING, AnalysedPrint, Array, Fields
from miseal.figures import agreement
from miseal.pipeline.signed.labelling import MOST_EXTENT, MOST_MINUTIAE
from miseal.prints.fields.flow import interpolated_flow
from miseal.viewer import drawings, pictures
from miseal.viewer.assembly import figure
from miseal.viewer.crop import Crop

STROKE_SPACING, SYMBOL_RADIUS = 12, 11
"""In pixels at 500 dpi."""
MM_AN_INCH = 25.4
MOST_FIELD_SAMPLES = 400_000
LEGEND_COLOURS = 17
FIELD_OPACITY = 0.6
PERCENTILES_SHOWN = (0.5, 99.5)
# From Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, VERMILION = "#0072b2", "#e69f00", "#009e73", "#d55e00"
GREY = "#8a93a0"


@dataclass(frozen=True)
class Line:
    label: str
    colour: str
    path: str


@dataclass(frozen=True)
class Scale:
    colours: list[str]
    low: float
    high: float
    unit: str


@dataclass(frozen=True)
class Layer:
    """A picture over `extent`, or lines."""

    key: str
    title: str
    meaning: str
    picture: str = ""
    extent: dict[str, float] = field(default_factory=dict)
    scale: Scale | None = None
    lines: tuple[Line, ...] = ()
    shown: bool = False
    opacity: float = 1.0


def layers_of(
    analysed: AnalysedPrint, flow: Array | None, crop: Crop, heat_maps: bool = True
) -> list[Layer]:
    """`flow` has the rows (x, y, vx, vy) of the signed model's forced flow.

    Each print's heat maps have a scale of their own, so a comparison goes without. It shows the
    flow at once instead.
    """
    layers = [
        *_images(analysed, crop),
        *(_heat_maps(analysed.fields, crop) if heat_maps else []),
        *_flow(flow, analysed.fields.dpi, shown=not heat_maps),
        *_line_drawings(analysed.fields, crop, shown=heat_maps),
    ]
    # Marks on illegible ridges come with no fields, and an arch has no core.
    return [layer for layer in layers if layer.picture or any(line.path for line in layer.lines)]


def template_layers(
    minutiae: pd.DataFrame, dpi: float, flow: Array | None, region: str
) -> list[Layer]:
    """In place of an image, the ridges as far as the minutiae's directions suggest them."""
    rows, spacing = (
        minutiae[["x", "y", "angle"]].dropna().to_numpy(float),
        TEMPLATE_SPACING * dpi / REFERENCE_DPI,
    )
    path = ""
    if 0 < len(rows) <= MOST_MINUTIAE and np.ptp(rows[:, :2], axis=0).max() < MOST_EXTENT * spacing:
        found = interpolated_flow(rows, spacing)
        places = found.nodes(cells=3)[0]
        along = np.exp(0.5j * np.angle(found.at(found.doubled, places)))
        path = drawings.dashes(places, 1.1 * spacing * along)
    meaning = "For minutiae without an image: the ridges' course, guessed from their directions."
    lines = (Line("guessed ridges", GREY, path + region),)
    return [Layer("sketch", "Sketch", meaning, lines=lines, shown=True), *_flow(flow, dpi, True)]


def agreement_layer(agreed: agreement.AgreementMap) -> Layer:
    width, height = agreed.size
    limit = agreement.COLOUR_LIMIT
    is_used = abs(np.linspace(-limit, limit, LEGEND_COLOURS)) <= 1
    shades = np.array(pictures.colours(agreement.COLOUR_MAP, LEGEND_COLOURS))[is_used].tolist()
    return Layer(
        "agreement",
        "Agreement of the ridges",
        "Blue-green where ridges lie on the other print's ridges, and brown where they lie on its "
        "valleys. There is no colour where the two could not be compared.",
        pictures.field_picture(agreed.values, -limit, limit, agreement.COLOUR_MAP),
        {"x": agreed.left, "y": agreed.top, "width": width, "height": height},
        Scale(shades, -1, 1, "from disagreeing to agreeing"),
        shown=True,
        opacity=agreement.OPACITY,
    )


def grey_range(analysed: AnalysedPrint) -> tuple[float, float]:
    """The levels that become black and white when the print's contrast is raised."""
    return _limits(analysed.pixels[analysed.fields.roi])


def _images(analysed: AnalysedPrint, crop: Crop) -> list[Layer]:
    grey = pictures.grey_picture(crop.of(analysed.pixels))
    images = [Layer("print", "Print", "The image as it was read.", grey, crop.extent, shown=True)]
    if analysed.ridges is not None and crop.of(analysed.ridges).any():
        ridges = pictures.mask_picture(crop.of(analysed.ridges), crop.of(analysed.fields.roi))
        meaning = "Ridges in black, as the filters traced them."
        images.append(Layer("ridges", "Enhanced ridges", meaning, ridges, crop.extent, opacity=0.7))
    return images


def _heat_maps(fields: Fields, crop: Crop) -> list[Layer]:
    # The fields are smooth, so those of a large image lose nothing on a coarser grid.
    grid = crop.coarser(crop.step_for(MOST_FIELD_SAMPLES))
    pixels_a_mm = fields.dpi / MM_AN_INCH
    quality = np.where(grid.of(fields.roi), grid.of(fields.quality), np.nan)
    frequency = grid.of(fields.frequency) * pixels_a_mm
    terms = np.stack([grid.of(fields.orientation_divergence), grid.of(fields.frequency_divergence)])
    # A term's own sign follows an arbitrary choice of direction. So signed, the two add up to mu.
    terms = terms * np.sign(terms.sum(axis=0)) * pixels_a_mm**2
    mu = grid.of(fields.intensity) * pixels_a_mm**2
    reach = _limits(np.abs(terms))[1]

    def heat(
        key: str, title: str, meaning: str, values: Array, scale: tuple[str, float, float, str]
    ) -> Layer:
        colour_map, low, high, unit = scale
        known = np.isfinite(values).any()
        picture = pictures.field_picture(values, low, high, colour_map) if known else ""
        legend = Scale(pictures.colours(colour_map, LEGEND_COLOURS), low, high, unit)
        return Layer(key, title, meaning, picture, grid.extent, legend, opacity=FIELD_OPACITY)

    term_scale = ("RdBu_r", -reach, reach, "minutiae / mm²")
    against = "It is negative where it opposes the other part of mu."
    return [
        heat(
            "quality",
            "Quality",
            "How legible the ridges are.",
            quality,
            ("cividis", 0, 1, "illegible to clear"),
        ),
        heat(
            "frequency",
            "Frequency",
            "How closely the ridges lie.",
            frequency,
            ("viridis", *_limits(frequency), "ridges / mm"),
        ),
        heat(
            "orientation_divergence",
            "Divergence of orientation",
            f"The part of mu that is due to ridges fanning out. {against}",
            terms[0],
            term_scale,
        ),
        heat(
            "frequency_divergence",
            "Divergence of frequency",
            f"The part of mu that is due to ridges narrowing. {against}",
            terms[1],
            term_scale,
        ),
        heat(
            "intensity",
            "Intensity mu",
            "The density of necessary minutiae in the paper's model: the sum of the divergence "
            "of orientation and the divergence of frequency.",
            mu,
            ("YlOrBr", 0, _limits(mu)[1], "minutiae / mm²"),
        ),
    ]


def _limits(values: Array) -> tuple[float, float]:
    """Of values not below 0: a range that a few extremes do not stretch, and is never empty."""
    known = values[np.isfinite(values)]
    low, high = np.percentile(known, PERCENTILES_SHOWN) if known.size else (0, 0)
    return (float(low), float(high)) if high > low else (0, float(high) or 1)


def _flow(flow: Array | None, dpi: float, shown: bool) -> list[Layer]:
    if flow is None or len(flow) < 2:
        return []
    centres, vectors = flow[:, 0] + 1j * flow[:, 1], flow[:, 2] + 1j * flow[:, 3]
    spacing = np.median(KDTree(flow[:, :2]).query(flow[:, :2], k=[2])[0])
    known = np.isfinite(vectors)
    longest = _limits(np.abs(vectors))[1]
    path = drawings.arrows(centres[known], vectors[known] * 1.4 * spacing / longest)
    meaning = (
        "A minutia is likelier to be forced where the arrows are long and it points with them."
    )
    label = f"long arrow: {figure(longest * (dpi / MM_AN_INCH) ** 2)} ridges gained / mm²"
    return [Layer("flow", "Forced flow", meaning, lines=(Line(label, BLUE, path),), shown=shown)]


def _line_drawings(fields: Fields, crop: Crop, shown: bool) -> list[Layer]:
    strokes = drawings.strokes(fields.orientation, crop.coarser(STROKE_SPACING * fields.scale))
    places, index = fields.singularities[:, :2], fields.singularities[:, 2]
    radius = SYMBOL_RADIUS * fields.scale
    return [
        Layer(
            "orientation",
            "Orientation",
            "The way the ridges run.",
            lines=(Line("along the ridges", VERMILION, strokes),),
        ),
        Layer(
            "outlines",
            "Region and window",
            "The region is the print. The paper's model applies in the window.",
            lines=(
                Line("region", ORANGE, drawings.outline(fields.roi, crop)),
                Line("window", BLUE, drawings.outline(fields.window, crop)),
            ),
            shown=shown,
        ),
        Layer(
            "singularities",
            "Cores and deltas",
            "Where the ridges turn back, and where they meet from three sides.",
            lines=(
                Line("core ○", GREEN, drawings.polygons(places[index > 0], 24, radius)),
                Line("delta △", GREEN, drawings.polygons(places[index < 0], 3, 1.3 * radius)),
            ),
            shown=shown,
        ),
    ]
