"""Looking at a print."""

import io
from dataclasses import replace

import numpy as np
import pytest
from matplotlib import colormaps
from matplotlib.colors import to_rgb
from PIL import Image

from miseal.io.minutiae import read_minutiae
from miseal.viewer.marks import PROBABILITIES

pytestmark = pytest.mark.xdist_group("viewer")
in_one_browser = pytest.mark.parametrize("tab", ["chromium"], indirect=True)


def test_a_usual_page_is_small(html):
    assert len(html.encode()) < 1e6


def test_a_noisy_rolled_print_at_1000_dpi_stays_under_3_mb(page_with, analysed):
    def enlarged(values):
        return np.kron(values, np.ones((4, 4), dtype=values.dtype))

    images = {
        name: enlarged(values)
        for name, values in vars(analysed.fields).items()
        if np.shape(values) == analysed.pixels.shape
    }
    noise = np.random.default_rng(0).normal(0, 0.05, images["roi"].shape)
    page = page_with(
        pixels=enlarged(analysed.pixels) + noise,
        ridges=enlarged(analysed.ridges),
        fields=replace(analysed.fields, dpi=1000, **images),
    )
    assert noise.size > 2e6 and len(page.encode()) < 3e6


@in_one_browser
def test_picture_and_table_are_linked_both_ways(tab, html, separation):
    tab.show(html)
    index = separation.table["p_necessary"].last_valid_index()
    tab.mouse.click(*tab.spot(index + 1))
    assert f"{separation.table['p_necessary'][index]:.2f}" in tab.inner_text("#tip")
    row, pane = (tab.locator(one).bounding_box() for one in ("tr[aria-selected=true]", "#listing"))
    assert tab.get_attribute("tr[aria-selected=true]", "data-id") == str(index + 1)
    assert row["y"] + row["height"] <= pane["y"] + pane["height"] + 1

    tab.keys(*"+++++")
    tab.click("tr[data-id='2']")
    assert tab.get_attribute(".mark.selected", "data-id") == "2"
    frame = tab.locator("#frame").bounding_box()
    middle = frame["x"] + frame["width"] / 2, frame["y"] + frame["height"] / 2
    assert tab.spot(2) == pytest.approx(middle, abs=1)


@in_one_browser
def test_the_table_sorts_either_way_with_gaps_last(tab, page_with, separation):
    values = np.random.default_rng(0).random(len(separation.table))
    values[3] = np.nan
    tab.show(page_with(replace(separation, table=separation.table.assign(p_necessary=values))))
    for sense in (1, -1):
        tab.click("th >> text=p_necessary")
        order = tab.eval_on_selector_all(
            "tbody [data-id]", "rows => rows.map(r => r.dataset.id - 1)"
        )
        assert order == np.argsort(sense * values).tolist()


@pytest.mark.parametrize("absent", [[], ["p_chance", "p_forced"]])
@in_one_browser
def test_marks_are_coloured_by_each_probability_that_there_is(tab, page_with, separation, absent):
    values = dict(zip(PROBABILITIES, (0.1, 0.5, 0.9), strict=True))
    table = separation.table.assign(**values).drop(columns=absent)
    tab.show(page_with(replace(separation, table=table)))
    assert tab.locator("[name=colouring]").count() == len(values) - len(absent)
    for name in values.keys() - absent:
        tab.dispatch_event(f"[value={name}]", "click")
        colour = to_rgb(tab.get_attribute(".mark[data-id='1']", "color"))
        meaning, colour_map, limits = PROBABILITIES[name]
        expected = colormaps[colour_map](np.interp(values[name], limits, (0, 1)))
        assert colour == pytest.approx(expected[:3], abs=0.02)
        assert tab.locator("#colouring p:visible").all_inner_texts() == [meaning]


@in_one_browser
def test_the_answer_and_every_layer_are_there(tab, html, separation):
    tab.show(html)
    assert f"{separation.summary['signed']['share_random']['mean']:.0%}" in tab.inner_text(
        "#answer"
    )
    assert tab.locator("#world > g").count() == 11


@in_one_browser
def test_marks_on_illegible_ridges_can_be_edited(tab, page_with, analysed, separation):
    unknown = np.full(analysed.pixels.shape, np.nan)
    blank = dict.fromkeys(("orientation", "frequency", "intensity"), unknown)
    blank |= dict.fromkeys(("orientation_divergence", "frequency_divergence"), unknown)
    fields = replace(analysed.fields, window=np.isfinite(unknown), **blank)
    tab.show(page_with(replace(separation, signed=None), fields=fields, ridges=None))
    assert not tab.locator("#layer-intensity, #layer-orientation, #layer-flow").count()
    tab.keys("a")
    assert read_minutiae(tab.saved_marks()).table["angle"].isna().sum() == 1


@in_one_browser
def test_a_layer_comes_with_its_legend_and_fades(tab, html):
    tab.show(html)
    row = tab.locator(".layer", has_text="Intensity mu")
    assert not tab.is_visible("#layer-intensity") and not row.locator(".ramp").is_visible()
    row.locator("label").click()
    row.locator("[type=range]").fill("0.25")
    assert tab.is_visible("#layer-intensity") and "minutiae / mm²" in row.inner_text()
    assert tab.eval_on_selector("#layer-intensity", "layer => layer.style.opacity") == "0.25"


def test_a_faint_print_can_be_given_contrast_and_be_inverted(tab, page_with, analysed):
    def greys():
        shot = tab.screenshot(clip={"x": 600, "y": 450, "width": 60, "height": 60})
        return np.asarray(Image.open(io.BytesIO(shot)).convert("L"), dtype=float)

    tab.show(page_with(pixels=0.7 + 0.2 * analysed.pixels))
    for layer in ("minutiae", "outlines", "singularities"):
        tab.dispatch_event(f"[type=checkbox][data-layer={layer}]", "click")
    faint = greys()
    tab.check("[data-tone=stretched]")
    stretched = greys()
    tab.check("[data-tone=inverted]")
    assert stretched.std() > 4 * faint.std() and greys() == pytest.approx(255 - stretched, abs=3)


@pytest.mark.parametrize("width", [360, 800])
@in_one_browser
def test_a_narrow_window_shows_warnings_tools_and_the_whole_print(tab, page_with, width):
    tab.set_viewport_size({"width": width, "height": 740})
    tab.show(page_with(name="long_" * 30, warnings=("The print is faint.",)))
    assert tab.evaluate("document.documentElement.scrollWidth") <= width
    for part in ("#warnings", "[data-action=save]", "#layer-print image"):
        box = tab.locator(part).bounding_box()
        assert box["x"] > -1 and box["x"] + box["width"] < width + 1 and box["y"] < 740
    assert box["height"] > 200
