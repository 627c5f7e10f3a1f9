"""The committed results in results/reference."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from miseal.store.manifest import check_files, read_manifest
from miseal.studies.paper.run_comparison import compare_runs

ROOT = Path(__file__).parents[1]
RESULTS = ROOT / "results"
RUNS = [RESULTS / "reference" / cohort for cohort in ("nist-minex", "built-in")]
FILES = [file for file in (RESULTS / "reference").rglob("*") if file.is_file()]


def test_it_is_small_and_holds_no_path_of_a_machine():
    assert sum(file.stat().st_size for file in FILES) < 5_000_000
    for file in (file for file in FILES if file.suffix != ".png"):
        assert not re.search(r'(^|[" ,])(/|\.\./)\w', file.read_text(), re.MULTILINE), file


@pytest.mark.parametrize("run", RUNS, ids=lambda run: run.name)
def test_its_manifest_lists_all_its_files_and_its_numbers_can_be_compared(run):
    manifest = read_manifest(run)
    listed = {run / name for name in (*manifest["outputs"], "manifest.json")}
    assert listed == {file for file in FILES if file.is_relative_to(run)}
    assert check_files(run).differences == [] and manifest["uncommitted_changes"] is False
    assert int(compare_runs(run, run).checked.split()[0]) > 100


def test_the_readme_shows_all_ten_figures_and_no_real_print():
    readme = (RESULTS / "README.md").read_text()
    shown = re.findall(r"!\[.*\]\(reference/([\w-]+)/figures/fig(\d\d)", readme)
    assert [int(number) for _, number in shown] == list(range(1, 11)) and "## Table 1" in readme
    of_real_prints = {file.name[3:5] for file in (RUNS[0] / "figures").iterdir()}
    assert not of_real_prints & {"01", "02", "06", "09"}
    assert all((RESULTS / link).exists() for link in re.findall(r"\]\(([^)#]+)", readme))


@pytest.mark.slow
def test_the_manual_quotes_it():
    command = [sys.executable, ROOT / "tools/manual/fill_tables.py", RUNS[0], "--check", "--keep"]
    subprocess.run([*command, "--pages", ROOT / "docs" / "results.md"], check=True)
