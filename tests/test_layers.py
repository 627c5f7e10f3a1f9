"""Imports run one way, as docs/contributing.md describes."""

import re
from pathlib import Path

import pytest

from miseal.base.moves import MOVES

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "src" / "miseal"
FROM_THE_TOP = (
    "cli api viewer figures studies workflow cohorts pipeline reading store io "
    "prints,process,matching base"
)
LEVEL = {
    layer: level for level, layers in enumerate(FROM_THE_TOP.split()) for layer in layers.split(",")
}


def sources(folder, pattern="*.py"):
    return "".join(file.read_text() for file in folder.rglob(pattern))


def test_every_module_is_in_a_layer():
    places = {file.relative_to(PACKAGE).parts[0] for file in PACKAGE.rglob("*.py")}
    assert places - set(LEVEL) == {"__init__.py"}


@pytest.mark.parametrize("layer", LEVEL)
def test_a_layer_imports_only_those_below_it(layer):
    imports = r"^ *(?:from|import) miseal(?:\.| import )(\w+)"
    imported = set(re.findall(imports, sources(PACKAGE / layer), re.MULTILINE))
    assert all(LEVEL[other] > LEVEL[layer] for other in imported - {layer, "__version__"})


def test_io_only_decodes():
    """It may smooth a binary image, but takes nothing that looks at ridges."""
    code = sources(PACKAGE / "io")
    lower = re.findall(r"(?:from|import) miseal\.((?:prints|process|matching)\b.*)", code)
    assert set(lower) <= {"prints.rasters import blur"}
    assert "Scan" not in sources(PACKAGE / "io", "minutiae.py") + sources(PACKAGE / "io/templates")


def test_the_project_uses_no_old_path():
    """The code digest would not follow one."""
    code = sources(PACKAGE) + sources(ROOT / "workflow") + sources(ROOT / "workflow", "*.smk")
    assert not set(re.findall(r"(?:from|import) miseal\.([\w.]+)", code)) & set(MOVES)


def test_the_tests_mirror_the_layers():
    folders = {file.relative_to(ROOT / "tests").parts[0] for file in ROOT.glob("tests/*/test_*.py")}
    assert folders - set(LEVEL) == {"release"}


def test_figures_take_only_constants_from_the_studies():
    imports = re.findall(
        r"from miseal\.studies\S* import (\([^)]*\)|.*)", sources(PACKAGE / "figures")
    )
    assert imports and all(names.isupper() for names in imports)


@pytest.mark.parametrize(
    ("use", "home"),
    [
        (r"(from|import) rpy2", "spatstat.py"),
        (r"numba\.core", "jit.py"),
        (r"workflow\.(\w+_settings|modifier|is_main)|sourcecache", "snakemake_internals.py"),
    ],
)
def test_one_module_touches(use, home):
    files = [*PACKAGE.rglob("*.py"), *ROOT.glob("workflow/rules/**/*.smk"), ROOT / "Snakefile"]
    assert [file.name for file in files if re.search(use, file.read_text())] == [home]
