"""Each way to a page, followed as a user would: correct, save, and run the command shown."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

import miseal
from miseal.cli.main import main

pytestmark = [
    pytest.mark.slow,
    pytest.mark.xdist_group("viewer"),
    pytest.mark.parametrize("tab", ["chromium"], indirect=True),
]

SNAKEFILE = Path(__file__).parents[2] / "Snakefile"
FOLDER, NAME = "Bob's {prints} $HOME", 'c "left" <b>thumb'


def jobs_of(command, folder):
    """Runs a line that begins with ./run, and gives the jobs by the names of their logs."""
    snakemake = [sys.executable, "-m", "snakemake", "--snakefile", SNAKEFILE, "--cores", "1"]
    words = [*snakemake, *shlex.split(command)[1:]]
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr[-3000:]
    return set(re.findall(r"log: .*/logs/(\S+)\.log$", done.stdout + done.stderr, re.MULTILINE))


def correct(tab, folder):
    """Deletes a minutia and saves the rest there. Gives their number and the command."""
    tab.keys("n", "Delete")
    folder.mkdir(exist_ok=True)
    shutil.move(tab.saved_marks(), folder)
    return tab.inner_text("#count"), tab.text_content("#command")


def assert_renewed(tab, count):
    assert tab.inner_text("#count") == count and not tab.is_visible("h2 .outdated")
    assert "extracted and corrected" in tab.inner_text("header")


def test_the_command_line(tab, image, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(image, scan := f"{NAME}.png")
    assert main(["view", scan, "--out", "my page.html", "--dpi", "520", "--iterations", "200"]) == 0
    tab.goto((tmp_path / "my page.html").as_uri())
    count, command = correct(tab, tmp_path)
    assert main(shlex.split(command)[1:]) == 0
    tab.reload()
    assert_renewed(tab, count)
    assert "520 dpi" in tab.inner_text("header") and tab.text_content("#command") == command


def test_python(tab, image, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tab.show(miseal.analyse(image, dpi=520, name=NAME).view(iterations=200).html)
    count, command = correct(tab, tmp_path)
    tab.show(eval(command, {"miseal": miseal}).html)
    assert_renewed(tab, count)
    assert "520 dpi" in tab.inner_text("header") and tab.text_content("#command") == command


def test_a_cohort_is_viewed_corrected_and_run_again(tab, image, tmp_path):
    (prints := tmp_path / FOLDER).mkdir()
    for name in ("a", NAME):
        shutil.copy(image, prints / f"{name}.png")
    Image.new("L", (300, 300), 255).save(prints / "b blank.png")
    settings = [f"prints={FOLDER}", "outdir=out", "on_unusable=skip", "smoothing=20"]
    jobs = jobs_of(shlex.join(["./run", "views", "--config", *settings]), tmp_path)
    assert not any(job.startswith("miseal/") for job in jobs), "that sampler needs R"

    tab.goto((tmp_path / "out" / "views.html").as_uri())
    assert tab.locator("article h2").all_inner_texts() == ["a", NAME]
    assert "% random" in tab.inner_text("article >> nth=0")
    assert "b blank" in tab.inner_text("footer")
    tab.wait_for_function("() => [...document.images].every(image => image.naturalWidth > 100)")
    tab.click("article a >> nth=0")
    assert tab.get_attribute("#previous", "href") is None
    tab.click("#next")
    tab.wait_for_load_state()
    assert tab.text_content("h1") == NAME
    count, command = correct(tab, tmp_path / "marks")

    key = Path(tab.url).parent.name
    jobs = jobs_of(command, tmp_path)
    stages = "enhance_print", "estimate_fields", "extract_minutiae", "analyse"
    of_the_print = {f"{rule}/{key}" for rule in (*stages, "signed", "view_posterior", "view")}
    assert jobs - {"roster"} == {*of_the_print, "view_index"}
    tab.reload()
    assert_renewed(tab, count)
    tab.click("#previous")
    assert tab.text_content("h1") == "a"
    tab.click("#index")
    assert tab.locator("article").count() == 2
