"""What the browser paints lies where the pixels are, as measured on screenshots."""

import io
import re

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from scipy.ndimage import binary_erosion, binary_fill_holes, center_of_mass

from miseal.base.records import Fields
from miseal.viewer.crop import Crop, crop_of
from miseal.viewer.drawings import strokes
from miseal.viewer.layers import layers_of

pytestmark = pytest.mark.xdist_group("viewer")

LAYERS = [
    *("minutiae", "print", "ridges", "quality", "frequency", "intensity"),
    *("orientation_divergence", "frequency_divergence", "outlines", "singularities"),
]
SHOW_ALONE = """key => {
    for (const box of document.querySelectorAll("[type=checkbox][data-layer]"))
        if (box.checked !== (box.dataset.layer === key)) box.click();
    document.activeElement.blur();
}"""
RADIUS = 14.5


def target(shape, places, dpi):
    """A print in which every layer is a disc around the first of the minutiae."""
    rows, columns = np.indices(shape)
    (x, y), *_ = places
    disc = np.hypot(columns - x, rows - y) < RADIUS
    level = np.where(disc, 1e-3, np.nan)
    core = np.array([[x, y, 0.5]])
    fields = Fields(disc, disc, level, level, 0.1 * disc, level, level, level, core, dpi)
    minutiae = pd.DataFrame(places, columns=["x", "y"]).assign(angle=np.nan, type="ending")
    return {"pixels": 1.0 - disc, "ridges": disc, "fields": fields, "minutiae": minutiae}


def painted_centre(tab, near, reach):
    left, top = (round(value - reach) for value in near)
    clip = {"x": left, "y": top, "width": 2 * reach, "height": 2 * reach}
    shot = np.asarray(Image.open(io.BytesIO(tab.screenshot(clip=clip))).convert("RGB"), dtype=int)
    contrast = np.abs(shot - shot[0, 0]).sum(axis=2)
    assert contrast.max() > 50
    # The rim counts by how far it is painted, which resolves parts of a screen pixel.
    interior = binary_erosion(binary_fill_holes(contrast > contrast.max() / 2))
    row, column = center_of_mass(np.maximum(contrast / contrast.max(), interior))
    return left + column + 0.5, top + row + 0.5


@pytest.mark.parametrize(
    ("tab", "shape", "places", "dpi"),
    [
        ("chromium", (300, 260), [(121, 143), (21, 143)], 500),
        ("firefox", (300, 260), [(121, 143), (21, 143)], 500),
        # This one is cropped, and its fields are on a coarser grid.
        ("chromium", (1300, 1400), [(733, 651), (333, 651), (1200, 200), (300, 1100)], 1000),
    ],
    indirect=["tab"],
)
def test_the_layers_line_up_with_the_pixels_under_zoom(
    tab, page_with, separation, shape, places, dpi
):
    tab.show(page_with(separation, **target(shape, places, dpi)))
    assert ("cropped" in tab.inner_text("header")) == (dpi == 1000)
    # Firefox paints an image on whole pixels of the screen.
    slack = 0.55 if tab.kind == "firefox" else 0.3
    for least_zoom in (1.5, 8):
        tab.mouse.move(*tab.spot(1))
        while (
            zoom := (tab.spot(1)[0] - tab.spot(2)[0]) / (places[0][0] - places[1][0])
        ) < least_zoom:
            tab.dispatch_event(
                "#picture",
                "wheel",
                {"deltaY": -150, "clientX": tab.spot(1)[0], "clientY": tab.spot(1)[1]},
            )
        tab.mouse.move(0, 0)
        mark = tab.spot(1)
        for layer in LAYERS:
            tab.evaluate(SHOW_ALONE, layer)
            centre = painted_centre(tab, mark, reach=round(24 * zoom))
            assert centre == pytest.approx(mark, abs=slack), (layer, zoom)
        tab.evaluate(SHOW_ALONE, "minutiae")


def test_a_mark_points_counter_clockwise_on_screen(tab, page_with, analysed):
    tab.show(page_with(minutiae=analysed.minutiae.assign(angle=np.radians(30))))
    x, y = np.subtract(tab.spot(1, "handle"), tab.spot(1))
    assert np.degrees(np.arctan2(-y, x)) == pytest.approx(30, abs=0.01)


def test_the_flows_arrows_are_centred_on_their_places_and_point_its_way(analysed):
    flow = np.array([[100, 50, 3e-4, 4e-4], [120.001, 50, 0, -5e-4], [100, 70, 5e-4, 0]])
    layers = {layer.key: layer for layer in layers_of(analysed, flow, crop_of(analysed))}
    tail, tip = points_of(layers["flow"].lines[0].path)[:2]
    assert (tail + tip) / 2 == pytest.approx([100, 50], abs=0.06)
    assert tip - tail == pytest.approx(28 * np.array([0.6, 0.8]), abs=0.11)


def points_of(path):
    return np.array(re.findall(r"([\d.-]+),([\d.-]+)", path), dtype=float)


def test_strokes_are_centred_on_their_pixels_and_follow_the_orientation():
    orientation = np.full((40, 40), np.nan)
    orientation[25, 13] = np.radians(30)
    path = strokes(orientation, Crop(8, 10, 30, 30).coarser(10))
    start, end = points_of(path)
    assert (start + end) / 2 == pytest.approx([13, 25], abs=0.06)
    assert (end - start) / np.hypot(*(end - start)) == pytest.approx([0.866, -0.5], abs=0.02)
