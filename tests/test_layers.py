"""Imports run one way, as docs/contributing.md describes."""

import re
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "src" / "miseal"
LAYERS = {"io", "prints", "process", "matching", "studies", "figures", "cli"}
MAY_IMPORT = {
    "prints": set(),
    "process": set(),
    "matching": set(),
    "io": {"process"},
    "studies": {"prints", "process", "matching"},
    "figures": {"process", "studies"},
}


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_those_below_it(layer):
    sources = "".join(file.read_text() for file in (PACKAGE / layer).rglob("*.py"))
    imported = set(re.findall(r"(?:from|import) miseal\.(\w+)", sources)) & LAYERS
    assert imported - {layer} <= MAY_IMPORT[layer]


def test_figures_take_only_constants_from_the_studies():
    sources = "".join(file.read_text() for file in (PACKAGE / "figures").glob("*.py"))
    imports = re.findall(r"from miseal\.studies\S* import (\([^)]*\)|.*)", sources)
    assert imports and all(names.isupper() for names in imports)


def test_one_module_touches_r():
    touching = [
        file.name
        for file in PACKAGE.rglob("*.py")
        if re.search(r"(from|import) rpy2", file.read_text())
    ]
    assert touching == ["spatstat.py"]
