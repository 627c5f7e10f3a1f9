"""The manual's examples run, and its links lead somewhere."""

import re
import runpy
import shlex
from pathlib import Path

import pytest

import miseal
from miseal.cli.main import main
from miseal.cli.main import miseal as commands

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TOOLS, TUTORIAL = ROOT / "tools" / "manual", ROOT / "docs" / "tutorial.md"
NUMBER = r"-?\d+(?:\.\d+)?"


def examples(page):
    return re.findall(r"```python\n(.*?)```", page, re.DOTALL)


@pytest.mark.slow
def test_the_python_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # The first page makes the print that the second reads.
    pages = [(ROOT / "docs" / name).read_text() for name in ("synthetic.md", "python.md")]
    names = {}
    for example in examples("".join(pages)):
        exec(example, names)
    assert (tmp_path / "trees" / "posterior.nc").exists()
    assert names["again"].summary["n_used"] > 20 and names["score"] > 0.8


def numbers(text):
    return [float(number) for number in re.findall(NUMBER, text)]


@pytest.mark.slow
def test_the_tutorial_runs_and_says_what_it_quotes(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    page, names, n_quoted = TUTORIAL.read_text(), {}, 0
    for language, block in re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL):
        if language == "python":
            exec(block, names)
        elif language == "sh":
            program, *arguments = shlex.split(block)
            assert program == "miseal" and main(arguments) == 0
            said = capsys.readouterr().out
        elif block != "pip install .\n":
            for line in block.splitlines():
                same_words = NUMBER.join(map(re.escape, re.split(NUMBER, line)))
                # Another processor may round differently, and so give other draws.
                ours = numbers(re.search(same_words, said)[0])
                tolerance = 0.3 if "ratio" in line else 3
                assert numbers(line) == pytest.approx(ours, abs=tolerance)
                n_quoted += 1
    assert n_quoted == 4 and names["weight"].mirrored
    for name in re.findall(r"`([\w/]+\.(?:png|html|csv))`", page):
        assert Path(name).exists() or Path("result", name).exists()


@pytest.mark.slow
def test_the_tutorials_pictures_and_table_are_of_its_print(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("sys.argv", ["tutorial_pictures.py", str(tmp_path), "--without-pages"])
    runpy.run_path(str(TOOLS / "tutorial_pictures.py"), run_name="__main__")
    said, page = capsys.readouterr().out, TUTORIAL.read_text()
    drawn = {path.name for path in tmp_path.iterdir()}
    assert drawn | {"comparison.png"} == set(re.findall(r"images/(.*)\)", page))

    def found_in(text, pattern):
        return [float(number) for number in re.search(pattern, text).groups()]

    for pattern in (r"(\d+)% of the (\d+) minutiae", r"([\d.]+) of the (\d+) points"):
        assert found_in(page, pattern) == pytest.approx(found_in(said, pattern), rel=0.1)
    for column in ("p_chance", "p_forced", "p_necessary"):
        quoted = found_in(page, rf"`{column}` .* ([\d.]+) \| ([\d.]+) \|")
        assert quoted == pytest.approx(found_in(said, rf"{column} +(\S+) +(\S+)"), abs=0.05)


def test_the_python_reference_is_current():
    tool = runpy.run_path(str(TOOLS / "write_references.py"))
    page = tool["PYTHON_PAGE"].read_text()
    assert page == tool["python_page"](), "Run python tools/manual/write_references.py python"
    assert set(miseal.__all__) == set(re.findall(r"^### `(\w+)`", page, re.MULTILINE))


def test_the_index_lists_every_page_and_the_reference_every_command():
    linked = re.findall(r"\]\(([\w-]+\.md)\)", (ROOT / "docs" / "README.md").read_text())
    assert {page.name for page in PAGES} == {"README.md", *linked}
    page = (ROOT / "docs" / "outputs.md").read_text()
    assert set(re.findall(r"^\| `miseal (\w+)", page, re.MULTILINE)) == set(commands.commands)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            slugs = [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in headings]
            assert anchor in slugs
