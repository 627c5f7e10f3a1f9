"""The manual's examples run, and its links lead somewhere."""

import re
import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page):
    return re.findall(r"```python\n(.*?)```", page, re.DOTALL)


def test_the_python_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # The first page makes the print that the second reads.
    pages = [(ROOT / "docs" / name).read_text() for name in ("synthetic.md", "python.md")]
    names = {}
    for example in examples("".join(pages)):
        exec(example, names)
    assert (tmp_path / "trees" / "posterior.nc").exists()
    assert names["again"].summary["n_used"] > 20 and names["score"] > 0.8


def test_the_tutorial_quotes_the_numbers_of_its_print(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("sys.argv", ["tutorial_pictures.py", str(tmp_path), "--without-pages"])
    runpy.run_path(str(ROOT / "tools/manual/tutorial_pictures.py"), run_name="__main__")
    said, page = capsys.readouterr().out, (ROOT / "docs" / "tutorial.md").read_text()
    assert {path.name for path in tmp_path.iterdir()} == set(re.findall(r"images/(.*)\)", page))

    def numbers(pattern, text):
        return [float(number) for number in re.search(pattern, text).groups()]

    # Another processor may round differently, and so give other draws.
    for pattern in (r"(\d+)% of the (\d+) minutiae", r"([\d.]+) of the (\d+) points"):
        assert numbers(pattern, page) == pytest.approx(numbers(pattern, said), rel=0.1)
    for column in ("p_chance", "p_forced", "p_necessary"):
        quoted = numbers(rf"`{column}` .* ([\d.]+) \| ([\d.]+) \|", page)
        assert quoted == pytest.approx(numbers(rf"{column} +(\S+) +(\S+)", said), abs=0.05)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            slugs = [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in headings]
            assert anchor in slugs
