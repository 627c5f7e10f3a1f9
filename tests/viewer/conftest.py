"""One real browser and one analysed print for all the tests of the viewer."""

import importlib.util
import itertools
import os
import shutil
from dataclasses import replace

import pytest

from miseal.io.images import write_image
from miseal.pipeline.answer import answer_print
from miseal.pipeline.paper.print_model import Radii
from miseal.pipeline.paper.sampling import Sampling
from miseal.pipeline.reading.analysing import Intake, analyse_files
from miseal.prints.synthetic.generator import synthetic_print
from miseal.process.strauss.model import Priors
from miseal.viewer.page import Page, print_page

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
KEEP_TO_ITSELF = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]


@pytest.fixture(scope="session")
def browser():
    """Skip where there is none; in CI that is a failure."""
    names = (os.environ.get("MISEAL_BROWSER", ""), *BROWSERS)
    program = next(filter(None, map(shutil.which, names)), None)
    if not program or not importlib.util.find_spec("playwright"):
        lacking = "Playwright" if program else "Chromium (on the PATH, or as MISEAL_BROWSER)"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            f"no {lacking}: `envs/setup.sh browser` installs it"
        )
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=KEEP_TO_ITSELF)


class Tab:
    """A page as a user handles it. Whatever is not named here is Playwright's."""

    def __init__(self, page, folder):
        self.page, self.folder, self.troubles = page, folder, []
        self.numbers = itertools.count()
        page.set_default_timeout(60_000)
        page.on("pageerror", self.trouble)
        page.on("console", self.trouble)
        page.on("request", lambda sent: sent.url.startswith("file:") or self.trouble(sent.url))

    def __getattr__(self, name):
        return getattr(self.page, name)

    def trouble(self, what):
        self.troubles.append(str(what))

    def show(self, html):
        file = self.folder / f"page{next(self.numbers)}.html"
        Page(html).save(file)
        self.goto(file.as_uri())

    def spot(self, number, part="body"):
        """Where on the screen a mark, or its handle, is."""
        return self.locator(f".mark[data-id='{number}'] .{part}").evaluate(
            """node => {
                const centre = new DOMPoint(+node.getAttribute("cx"), 0);
                const {x, y} = centre.matrixTransform(node.getScreenCTM());
                return [x, y];
            }"""
        )

    def drag(self, start, end):
        self.mouse.move(*start)
        self.mouse.down()
        self.mouse.move(*end, steps=2)
        self.mouse.up()

    def keys(self, *keys):
        for key in keys:
            self.keyboard.press(key)

    def push(self, action):
        self.dispatch_event(f"[data-action={action}]:enabled", "click")

    def saved_marks(self):
        with self.expect_download() as download:
            self.keys("Control+s")
        file = self.folder / "marks" / download.value.suggested_filename
        download.value.save_as(file)
        self.keys("Escape")
        return file


@pytest.fixture(scope="session")
def window(browser, tmp_path_factory):
    return Tab(browser.new_page(), tmp_path_factory.mktemp("pages"))


@pytest.fixture
def tab(window):
    """The shared tab, in which no script may fail and nothing may be fetched."""
    window.set_viewport_size({"width": 1400, "height": 900})
    window.troubles.clear()
    yield window
    if window.url.startswith("file:"):
        window.evaluate("sessionStorage.clear()")
    assert not window.troubles


@pytest.fixture(scope="session")
def image(tmp_path_factory):
    file = tmp_path_factory.mktemp("prints") / "left thumb.png"
    write_image(file, synthetic_print(0, 0).scan)
    return file


@pytest.fixture(scope="session")
def analysed(image):
    return analyse_files(image.stem, image, None, None, Intake())


@pytest.fixture(scope="session")
def separation(analysed):
    return answer_print(analysed, Radii(), Priors(), Sampling(iterations=200), seed=0)[0]


@pytest.fixture(scope="session")
def html(analysed, separation):
    return print_page(analysed, separation)


@pytest.fixture
def page_with(analysed, separation):
    """The page of the print with some entries replaced, under the outcome of its first minutiae."""

    def page(outcome=separation, **changes):
        changed = replace(analysed, **changes)
        table = outcome.table.iloc[: len(changed.minutiae)]
        return print_page(changed, replace(outcome, table=table))

    return page
