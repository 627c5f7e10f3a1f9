"""A picture of each stage of a print's analysis: enhancement, fields and minutiae."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from miseal.base.records import REFERENCE_DPI, Array, Fields, Mask
from miseal.figures import maps
from miseal.figures.style import BLUE, GREEN, ORANGE, RED, SCREEN_DPI, new_figure, styled
from miseal.prints.enhanced import EnhancedPrint
from miseal.prints.frame import resize

HEIGHT = 4.2
STROKES_APART = 1.6
"""Ridge spacings between the strokes that show the orientation."""
MINUTIA_COLOURS = {"ending": RED, "bifurcation": BLUE}


@styled
def enhanced_picture(enhanced: EnhancedPrint, basis: str) -> Figure:
    """The image with its region and window, beside the enhanced ridges."""
    figure, frame = new_figure(HEIGHT, basis, dpi=SCREEN_DPI), enhanced.frame
    left, right = figure.subplots(1, 2)
    maps.draw_print(left, _image(enhanced))
    outlines = {
        "region": (enhanced.roi, BLUE),
        "window, where the model applies": (frame.mask_to_page(enhanced.window), GREEN),
        "obscured": (frame.mask_to_page(enhanced.obscured & enhanced.region), ORANGE),
    }
    for label, (mask, colour) in outlines.items():
        _draw_outline(left, mask, colour, label)
    maps.draw_print(right, 1.0 - enhanced.binary_image())
    _finish(figure, {left: "The image, with dark ridges", right: "Enhanced"}, enhanced.roi)
    return figure


@styled
def fields_picture(enhanced: EnhancedPrint, fields: Fields, basis: str) -> Figure:
    """Orientation, ridge spacing and mu. `fields` are in the pixels of the enhanced scan."""
    figure, image = new_figure(HEIGHT, basis, dpi=SCREEN_DPI), _image(enhanced)
    left, middle, right = panels = figure.subplots(1, 3)
    for axes in panels:
        maps.draw_print(axes, image, 0.4)
    _draw_orientation(left, fields)
    spacing = np.where(fields.window, 1 / fields.frequency, np.nan)
    heat = middle.imshow(spacing, cmap="viridis", interpolation="nearest")
    figure.colorbar(heat, ax=middle, location="bottom", shrink=0.8, label="pixels between ridges")
    heat = maps.draw_intensity(right, fields.intensity)
    figure.colorbar(heat, ax=right, location="bottom", shrink=0.8, label=maps.INTENSITY_LABEL)
    left.set_anchor(middle.get_anchor())
    titles = {left: "Orientation", middle: "Ridge spacing", right: "Intensity"}
    _finish(figure, titles, fields.roi)
    return figure


@styled
def minutiae_picture(enhanced: EnhancedPrint, minutiae: pd.DataFrame, basis: str) -> Figure:
    """The minutiae on the image and on the enhanced ridges, in the pixels of the enhanced scan."""
    figure = new_figure(HEIGHT, basis, dpi=SCREEN_DPI)
    left, right = figure.subplots(1, 2)
    maps.draw_print(left, _image(enhanced), 0.6)
    maps.draw_print(right, 1.0 - enhanced.binary_image(), 0.35)
    _draw_outline(right, enhanced.frame.mask_to_page(enhanced.window), GREEN, "window")
    types = minutiae.get("type", pd.Series("", minutiae.index))
    for kind, group in minutiae.groupby(types.where(types.isin(MINUTIA_COLOURS), "minutia")):
        colour = MINUTIA_COLOURS.get(str(kind), ORANGE)
        for axes in (left, right):
            maps.draw_minutiae(axes, group, enhanced.dpi / REFERENCE_DPI, colour)
        left.plot([], [], "D", color=colour, fillstyle="none", label=f"{kind} ({len(group)})")
    _finish(figure, {left: "On the image", right: "On the enhanced ridges"}, enhanced.roi)
    return figure


def _image(enhanced: EnhancedPrint) -> Array:
    """In the scan's pixels, and white beyond the print's frame."""
    frame = enhanced.frame
    image = np.ones(frame.page_shape, np.float32)
    image[frame.box] = resize(enhanced.grey, frame.box_shape) / 255
    return image


def _draw_outline(axes: Axes, mask: Mask, colour: str, label: str) -> None:
    if mask.any():
        height, width = mask.shape
        x, y = np.arange(-1, width + 1), np.arange(-1, height + 1)
        axes.contour(x, y, np.pad(mask, 1), [0.5], colors=colour, linewidths=1)
        axes.plot([], [], color=colour, label=label)


def _draw_orientation(axes: Axes, fields: Fields) -> None:
    """Strokes along the ridges in the window, and the cores and deltas."""
    step = round(STROKES_APART * fields.ridge_spacing)
    rows, columns = step * np.argwhere(fields.window[::step, ::step]).T
    half = 0.4 * step * np.exp(-1j * fields.orientation[rows, columns])
    ends = (columns + 1j * rows)[:, None] + half[:, None] * [-1, 1]
    strokes = np.stack([ends.real, ends.imag], axis=-1)
    axes.add_collection(LineCollection(list(strokes), colors=BLUE, linewidths=0.9))
    x, y, index = fields.singularities.T
    for label, marker, chosen in (("core", "o", index > 0), ("delta", "^", index < 0)):
        if chosen.any():
            axes.plot(x[chosen], y[chosen], marker, color=RED, label=label)


def _finish(figure: Figure, titles: dict[Axes, str], region: Mask) -> None:
    for axes, title in titles.items():
        axes.set_title(title)
        maps.frame_region(axes, region)
    if any(axes.get_legend_handles_labels()[0] for axes in titles):
        figure.legend(loc="outside upper center", ncols=4)
