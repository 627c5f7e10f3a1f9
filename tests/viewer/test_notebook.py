"""Both pages as the output of cells, in a Jupyter that runs on this machine's loopback."""

import importlib.util
import json
import os
import subprocess
import sys
import time

import pytest

from miseal.io.minutiae import read_minutiae

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("viewer")]

CELLS = [
    "import miseal; scan = miseal.analyse('print.png'); page = scan.view(iterations=200); page",
    "miseal.weigh(scan.minutiae[:12], scan).view()",
]
KEEP_TO_ITSELF = [
    *("--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0", "--expose-app-in-browser"),
    "--ServerApp.jpserver_extensions=jupyter_lsp=False",
]


@pytest.fixture(scope="module")
def address(needs, image, tmp_path_factory):
    """Of a notebook that has not been run."""
    needs(importlib.util.find_spec("notebook"), "Jupyter")
    import nbformat.v4 as notebooks

    folder = tmp_path_factory.mktemp("jupyter")
    (folder / "print.png").write_bytes(image.read_bytes())
    notebook = notebooks.new_notebook(
        cells=[notebooks.new_code_cell(cell) for cell in CELLS],
        metadata={"kernelspec": {"name": "python3", "display_name": "Python"}},
    )
    (folder / "pages.ipynb").write_text(notebooks.writes(notebook))
    homes = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    with (log := folder / "log").open("w") as output:
        server = subprocess.Popen(
            [sys.executable, "-m", "notebook", *KEEP_TO_ITSELF],
            cwd=folder,
            env=os.environ | dict.fromkeys(homes, str(folder / ".home")),
            stdout=output,
            stderr=output,
        )
    try:
        deadline = time.monotonic() + 120
        while "is running at" not in log.read_text():
            assert server.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.1)
        about = json.loads(next(folder.glob(".home/jpserver-*.json")).read_text())
        yield f"{about['url']}notebooks/pages.ipynb?token={about['token']}"
    finally:
        server.terminate()
        server.wait(60)


def run(tab, number, source=None):
    """Gives the frame of the cell's new output."""
    cell = tab.locator(".jp-CodeCell").nth(number)
    tab.evaluate("document.querySelectorAll('iframe').forEach(frame => frame.dataset.old = 1)")
    cell.locator(".cm-content").click()
    if source:
        tab.keys("Control+a")
        tab.keyboard.insert_text(source)
    tab.keys("Control+Enter")
    cell.locator("iframe:not([data-old]), .jp-mod-error, [data-mime-type*=stderr]").first.wait_for()
    assert cell.locator("iframe").count(), cell.inner_text()
    return cell.frame_locator("iframe")


@pytest.mark.parametrize("tab", ["chromium"], indirect=True)
def test_the_pages_work_in_their_cells_and_a_cell_run_again_offers_its_edits(tab, address):
    tab.goto(address)
    session = "window.jupyterapp?.shell.currentWidget?.sessionContext"
    tab.wait_for_function(f"() => {session}?.kernelDisplayStatus === 'idle'")
    page = run(tab, 0)
    page.locator("tr[data-id='1']").click()
    count = int(page.locator("#count").inner_text())
    # Jupyter has its own uses for these keys: a would add a cell.
    tab.keys("Delete", "n", "r", "a", "Control+z")
    page = run(tab, 0, "page")
    page.get_by_text("Restore it").click()
    assert len(read_minutiae(tab.saved_marks()).table) == count - 1

    page = run(tab, 1)
    page.locator("tr[data-id=pair-1]").click()
    assert (
        page.locator(".mark.lit").count() == 2
        and "has a draft" in page.locator("#draft").inner_text()
    )
    assert page.locator("body").evaluate("body => body.scrollHeight <= innerHeight")
    assert tab.locator(".jp-Cell").count() == len(CELLS)

    # Jupyter fetches and logs much of its own.
    tab.troubles = [one for one in tab.troubles if "Content Security Policy" in one]
    tab.evaluate("localStorage.clear()")
    tab.goto("about:blank")
