"""Two real browsers and one analysed print for all the tests of the viewer."""

import importlib.util
import itertools
import os
import shutil
import time
from dataclasses import replace
from functools import cache

import pytest

from miseal.io.images import write_image
from miseal.pipeline.analysis import analyse_files
from miseal.pipeline.answer import answer_print
from miseal.pipeline.paper.print_model import Radii
from miseal.pipeline.paper.sampling import Sampling
from miseal.prints.synthetic.generator import synthetic_print
from miseal.process.strauss.model import Priors
from miseal.reading.intake import Intake
from miseal.viewer.page import print_page

BROWSERS = {
    "chromium": ("MISEAL_BROWSER", "chromium", "chromium-browser", "google-chrome"),
    "firefox": ("MISEAL_FIREFOX", "firefox-esr", "firefox"),
}
"""The variable that may name each, and its usual names."""
KEEP_TO_ITSELF = {
    "chromium": {
        "args": [
            *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
            *("--disable-background-networking", "--disable-component-update"),
        ]
    },
    # This channel speaks WebDriver BiDi, so it needs no build of Playwright's own.
    "firefox": {
        "channel": "moz-firefox",
        "env": os.environ | {"MOZ_REMOTE_SETTINGS_DEVTOOLS": "1"},
        "firefox_user_prefs": {
            "app.normandy.enabled": False,
            "browser.download.alwaysOpenPanel": False,
            "browser.region.network.url": "",
            "dom.push.connection.enabled": False,
            "extensions.systemAddon.update.enabled": False,
            "network.captive-portal-service.enabled": False,
            "network.dns.disabled": True,
            "network.trr.mode": 5,
            "services.settings.server": "data:,#remote-settings-dummy/v1",
        },
    },
}
LOCAL = ("file:", "data:", "blob:")
PATIENCE = 60


@pytest.fixture(scope="session")
def needs():
    """Skip where something is missing; in CI that is a failure."""

    def check(found, what):
        if not found:
            stop = pytest.fail if os.environ.get("CI") else pytest.skip
            stop(f"no {what}: `envs/setup.sh browser` installs it")
        return found

    return check


@pytest.fixture(scope="session")
def playwright(needs):
    needs(importlib.util.find_spec("playwright"), "Playwright")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright


@pytest.fixture(scope="session")
def window_of(playwright, needs, tmp_path_factory):
    """Each browser starts once."""

    @cache
    def window(kind):
        variable, *names = BROWSERS[kind]
        program = next(
            filter(None, map(shutil.which, [os.environ.get(variable, ""), *names])), None
        )
        folder = tmp_path_factory.mktemp(kind)
        browser = getattr(playwright, kind).launch(
            executable_path=needs(program, f"{kind} (on the PATH, or as {variable})"),
            downloads_path=folder / "downloads",
            **KEEP_TO_ITSELF[kind],
        )
        return Tab(browser.new_page(), folder, kind)

    return window


class Tab:
    """A page as a user handles it. Whatever is not named here is Playwright's."""

    def __init__(self, page, folder, kind):
        self.page, self.folder, self.kind = page, folder, kind
        self.troubles, self.questions, self.numbers = [], [], itertools.count()
        page.set_default_timeout(1000 * PATIENCE)
        page.on("pageerror", self.trouble)
        page.on("console", self.trouble)
        page.on("request", lambda sent: sent.url.startswith(LOCAL) or self.trouble(sent.url))
        page.on("dialog", self.agree)

    def __getattr__(self, name):
        return getattr(self.page, name)

    def trouble(self, what):
        self.troubles.append(str(what))

    def agree(self, dialog):
        self.questions.append(dialog.type)
        dialog.accept()

    def show(self, html):
        self.file = self.folder / f"page{next(self.numbers)}.html"
        self.file.write_text(html)
        self.goto(self.file.as_uri())
        self.questions.clear()

    def spot(self, number, part="body", side=""):
        """Where on the screen a mark, or its handle, is."""
        return self.evaluate(
            """selector => {
                const node = document.querySelector(selector);
                const centre = new DOMPoint(+node.getAttribute("cx"), 0);
                const {x, y} = centre.matrixTransform(node.getScreenCTM());
                return [x, y];
            }""",
            f"#{side}{'-' * bool(side)}picture .mark[data-id='{number}'] .{part}",
        )

    def drag(self, start, end):
        self.mouse.move(*start)
        self.mouse.down()
        self.mouse.move(*end, steps=2)
        self.mouse.up()

    def double_click(self, spot):
        self.mouse.dblclick(*spot)
        if self.kind == "firefox":
            # Playwright sends each press by itself, and Firefox then counts no second one.
            self.evaluate(
                """([x, y]) => document.elementFromPoint(x, y)
                    .dispatchEvent(new MouseEvent("dblclick", {bubbles: true}))""",
                [float(value) for value in spot],
            )

    def keys(self, *keys):
        for key in keys:
            self.keyboard.press(key)

    def push(self, action):
        self.dispatch_event(f"[data-action={action}]:enabled", "click")

    def saved_marks(self):
        return self.saved_files(1)[0]

    def saved_files(self, count):
        """Presses Ctrl+S, and closes the dialog."""
        (marks := self.folder / "marks").mkdir(exist_ok=True)
        downloads, folder = [], self.folder / "downloads"
        self.page.on("download", note := lambda download: downloads.append(download))
        self.keys("Control+s")
        deadline = time.monotonic() + PATIENCE
        while len(downloads) < count and time.monotonic() < deadline:
            self.wait_for_timeout(20)
            if self.kind == "firefox":
                # It announces no download that a script made.
                downloads = [one for one in folder.glob("*.csv") if one.stat().st_size]
        self.page.remove_listener("download", note)
        self.keys("Escape")
        if self.kind == "firefox":
            return sorted(one.replace(marks / one.name) for one in downloads)
        for one in downloads:
            one.save_as(marks / one.suggested_filename)
        return sorted(marks / one.suggested_filename for one in downloads)


@pytest.fixture(params=list(BROWSERS))
def tab(request, window_of):
    """A browser's shared tab, in which no script may fail and nothing may be fetched."""
    window = window_of(request.param)
    window.set_viewport_size({"width": 1400, "height": 900})
    yield window
    # Firefox has a storage for each file, and Chromium one for all.
    if window.url.startswith("file:"):
        window.evaluate("localStorage.clear()")
    troubles, window.troubles = window.troubles, []
    assert not troubles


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
