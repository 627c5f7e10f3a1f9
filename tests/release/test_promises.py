"""Programs written against a release keep working. `names*.txt` list their modules and names."""

import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from miseal.base.moves import MOVES
from miseal.cli.main import main
from miseal.io.images import write_image
from miseal.prints.synthetic.generator import synthetic_print

HERE = Path(__file__).parent
RELEASED = [
    line.split() for file in HERE.glob("names*.txt") for line in file.read_text().splitlines()
]


def test_every_module_imports_with_its_functions_and_classes():
    lost = [
        f"{module}.{name}"
        for module, *names in RELEASED
        for name in ("__name__", *names)
        if not hasattr(import_module(module), name)
    ]
    assert not lost


def test_no_move_hides_a_module():
    package = HERE.parents[1] / "src" / "miseal"
    paths = [package / old.replace(".", "/") for old in MOVES]
    assert not [p for p in paths if p.with_suffix(".py").exists() or (p / "__init__.py").exists()]


@pytest.mark.parametrize(
    "statement",
    [
        "import miseal.io.cohorts.member; old = miseal.io.cohorts.member.Print",
        "from miseal.io.cohorts import member; old = member.Print",
        "from miseal.io import cohort; old = cohort.Print",
        "import pickle; old = pickle.loads(b'cmiseal.io.cohorts.member\\nPrint\\n.')",
    ],
)
def test_an_old_path_gives_the_same_object_in_a_new_process(statement):
    check = "from miseal.cohorts.member import Member; assert old is Member"
    subprocess.run([sys.executable, "-c", f"{statement}\n{check}"], check=True)


def test_a_moved_command_runs_under_its_old_path():
    command = [sys.executable, "-m", "miseal.cli.priors", "--help"]
    assert "Usage" in subprocess.run(command, check=True, capture_output=True, text=True).stdout


@pytest.mark.slow
def test_the_examples_of_its_manual_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_image("print.png", synthetic_print(0, 0).scan)
    for command in ("fields", "minutiae"):
        assert main([command, "print.png", "--out", "."]) == 0
    names = {}
    for example in re.findall(r"```text\n(.*?)```", (HERE / "examples.md").read_text(), re.DOTALL):
        exec(example, names)
    assert (tmp_path / "trees" / "posterior.nc").exists()
    assert names["result"].summary["n_used"] > 20
