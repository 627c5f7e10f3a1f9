"""A print before any model is fitted: its minutiae, and mu."""

from matplotlib.figure import Figure

from miseal.base.records import AnalysedPrint
from miseal.figures import maps
from miseal.figures.style import SCREEN_DPI, new_figure, styled
from miseal.prints.rasters import bounding_box


@styled
def analysed_print(analysed: AnalysedPrint, basis: str) -> Figure:
    figure, fields = new_figure(4.2, basis, dpi=SCREEN_DPI), analysed.fields
    left, right = figure.subplots(1, 2)
    rows, columns = box = bounding_box(fields.roi)
    within = columns.start, columns.stop, rows.start, rows.stop
    for axes in (left, right):
        maps.draw_print(axes, analysed.pixels, 0.6, within)
    if fields.window.any():
        extent = columns.start - 0.5, columns.stop - 0.5, rows.stop - 0.5, rows.start - 0.5
        heat = maps.draw_intensity(right, fields.intensity[box], extent=extent)
        figure.colorbar(heat, ax=right, shrink=0.7, label=maps.INTENSITY_LABEL)
    maps.draw_minutiae(left, analysed.minutiae, fields.scale)
    for axes in (left, right):
        maps.frame_region(axes, fields.roi)
    return figure
