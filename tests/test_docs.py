"""The manual's examples run, and its links lead somewhere."""

import re
from pathlib import Path

import pytest

from miseal.io.images import write_image
from miseal.prints.synthetic.generator import synthetic_print

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page):
    return re.findall(r"```python\n(.*?)```", page, re.DOTALL)


def test_the_python_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_image("print.png", synthetic_print(0, 0).scan)
    page = (ROOT / "docs" / "python.md").read_text()
    names = {}
    for example in examples(page):
        exec(example, names)
    assert (tmp_path / "trees" / "posterior.nc").exists()
    assert names["again"].summary["n_used"] > 20 and names["score"] > 0.8


@pytest.mark.parametrize("name", ["matching.md", "samplers.md", "synthetic.md"])
def test_the_examples_of_internal_modules_run(name):
    (example,) = examples((ROOT / "docs" / name).read_text())
    exec(example, {})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            slugs = [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in headings]
            assert anchor in slugs
