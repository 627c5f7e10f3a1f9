"""Draw the pictures of tutorial.md and viewer.md, and print the numbers that the first quotes.

    python tools/manual/tutorial_pictures.py [FOLDER]

The pictures go to docs/images by default. Those of the pages need `envs/setup.sh browser`.
"""

import argparse
import io
import shutil
from contextlib import chdir
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from miseal import Print, weigh
from miseal.base.provenance import describe
from miseal.base.records import AnalysedPrint, Array, Mask
from miseal.figures import maps
from miseal.figures.reduced import reduce_picture
from miseal.figures.style import BLUE, GREEN, LIGHT_BLUE, ORANGE, SCREEN_DPI, new_figure, styled
from miseal.io.figures import write_figure
from miseal.pipeline.analysis import analyse_files
from miseal.pipeline.wording import answer_lines
from miseal.reading.intake import Intake

DOCS = Path(__file__).parents[2] / "docs"
PATCH_LEFT, PATCH_TOP, PATCH_SIDE = 222, 128, 72
EXAMPLES = {"P": (213, 74), "Q": (230, 212)}
"""The tutorial discusses the minutiae nearest to these places."""
STROKE_STEP = 14
HEIGHT = 3.1
FADE = "[type=range][data-layer=print]"
KEEP_TO_ITSELF = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


def tutorial_prints(*names: str) -> list[AnalysedPrint]:
    """The named ones of the prints that the tutorial's first example makes."""
    page = (DOCS / "tutorial.md").read_text(encoding="utf-8")
    example = page.split("```python\n")[1].split("```")[0]
    with TemporaryDirectory() as folder, chdir(folder):
        exec(example, {})
        prints = [analyse_files(name, Path(f"{name}.png"), None, None, Intake()) for name in names]
    return [replace(one, synthetic=True) for one in prints]


def patch_mask(shape: tuple[int, ...]) -> Mask:
    mask = np.zeros(shape, dtype=bool)
    mask[PATCH_TOP : PATCH_TOP + PATCH_SIDE, PATCH_LEFT : PATCH_LEFT + PATCH_SIDE] = True
    return mask


def examples(table: pd.DataFrame) -> pd.DataFrame:
    rows = [np.hypot(table["x"] - x, table["y"] - y).idxmin() for x, y in EXAMPLES.values()]
    return table.loc[rows].set_axis(list(EXAMPLES))


@styled
def reading(analysed: AnalysedPrint) -> Figure:
    fields = analysed.fields
    figure, (scan, ridges, marks) = _panels(analysed, (1.0, 0.3, 0.55))
    scan.set_title("The scan")

    ridges.set_title("Region (blue), window (green),\norientation, core and delta")
    ridges.contour(fields.roi, [0.5], colors=BLUE, linewidths=1)
    ridges.contour(fields.window, [0.5], colors=GREEN, linewidths=1)
    y, x = STROKE_STEP * np.array(np.nonzero(fields.window[::STROKE_STEP, ::STROKE_STEP]))
    angle = fields.orientation[y, x]
    right, down = 0.35 * STROKE_STEP * np.array([np.cos(angle), -np.sin(angle)])
    ridges.plot([x - right, x + right], [y - down, y + down], color="black", linewidth=0.6)
    for x, y, index in fields.singularities:
        ridges.plot(x, y, "o" if index > 0 else "^", color=ORANGE, markersize=6)

    marks.set_title("Minutiae and their directions")
    maps.draw_minutiae(marks, analysed.minutiae, fields.scale)
    return figure


@styled
def reasons(analysed: AnalysedPrint, table: pd.DataFrame, flow: Array) -> Figure:
    figure, (patch, density, forced) = _panels(analysed, (0.8, 0.3, 0.25))
    patch.set_title("Patch A: ridges fan out,\nand new ones begin")
    maps.draw_minutiae(patch, analysed.minutiae, analysed.fields.scale)
    maps.frame_region(patch, patch_mask(analysed.pixels.shape), margin=0.12)

    density.set_title("mu, from low (blue) to high (red)")
    maps.draw_intensity(density, analysed.fields.intensity)
    density.scatter(table["x"], table["y"], 4, color="black")
    for axes in (patch, density):
        corner = PATCH_LEFT, PATCH_TOP
        axes.add_patch(Rectangle(corner, PATCH_SIDE, PATCH_SIDE, fill=False, linewidth=1.2))

    forced.set_title("The forced flow:\nQ points with it, P against it")
    forced.quiver(*flow.T, angles="xy", pivot="middle", color=LIGHT_BLUE, width=0.006, minlength=0)
    chosen = examples(table)
    maps.draw_minutiae(forced, chosen, 2 * analysed.fields.scale)
    for name, row in chosen.iterrows():
        forced.text(row["x"] + 10, row["y"] - 4, name, fontsize=11, fontweight="bold")
    return figure


def _panels(analysed: AnalysedPrint, strengths: tuple[float, ...]) -> tuple[Figure, list[Axes]]:
    figure = new_figure(HEIGHT, describe([analysed]), dpi=SCREEN_DPI)
    panels = list(figure.subplots(1, len(strengths)))
    for axes, strength in zip(panels, strengths, strict=True):
        maps.draw_print(axes, analysed.pixels, strength)
        maps.frame_region(axes, analysed.fields.roi)
    return figure, panels


def write_small(figure: Figure, path: Path) -> None:
    write_figure(figure, path)
    reduce_picture(path, path)


def write_screenshot(html: str, clicks: list[str], path: Path) -> None:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        program = shutil.which("chromium")
        browser = playwright.chromium.launch(executable_path=program, args=KEEP_TO_ITSELF)
        page = browser.new_page(viewport={"width": 1440, "height": 800})
        page.set_content(html)
        for selector in clicks:
            page.click(selector)
        reduce_picture(io.BytesIO(page.screenshot()), path)


def write_pages(scan: Print, fragment: Print, folder: Path) -> None:
    page = scan.view(label_prior="none").html
    write_screenshot(page, [FADE, "text=Forced flow", "tr[data-id='18']"], folder / "viewer.png")
    page = weigh(fragment, scan).view().html
    clicks = ["[data-tab=layers]", FADE, "[data-tab=minutiae]", "[data-action=match]"]
    write_screenshot(page, [*clicks, "tr[data-id=pair-3]"], folder / "comparison.png")


def main() -> None:
    parser = argparse.ArgumentParser(description="Draw the pictures of the manual.")
    parser.add_argument("folder", nargs="?", type=Path, default=DOCS / "images")
    parser.add_argument("--without-pages", action="store_true", help="so no browser is needed")
    arguments = parser.parse_args()
    folder = arguments.folder

    analysed, fragment = tutorial_prints("print", "fragment")
    scan = Print(analysed)
    result = scan.separate(label_prior="none")
    flow = result._separation.signed.flow
    write_small(reading(analysed), folder / "reading.png")
    write_small(reasons(analysed, result.table, flow), folder / "reasons.png")
    write_small(result.plot(), folder / "overview.png")
    if not arguments.without_pages:
        write_pages(scan, Print(fragment), folder)

    print(*answer_lines(result.summary), answer_lines(scan.separate().summary)[-1], sep="\n")
    print(f"Ridge spacing: {scan.fields.ridge_spacing:.1f} pixels")
    print(f"m(A): {scan.necessary_minutiae_number(patch_mask(scan.image.shape)):.1f}")
    print(examples(result.table)[["p_chance", "p_forced", "p_necessary"]].round(2).T)


if __name__ == "__main__":
    main()
