import re
import runpy
from pathlib import Path

import jsonschema
import pytest
import yaml

from miseal.base.errors import InputError
from miseal.base.settings import PRIORS
from miseal.process.strauss.model import Priors
from miseal.workflow.config import checked_config, print_named, results_folder
from miseal.workflow.settings import DEFAULTS, KEYS

ROOT = Path(__file__).parents[2]
SCHEMA = ROOT / "workflow" / "schemas" / "config.schema.yaml"


def test_the_schemas_and_defaults_are_written_from_the_settings():
    written = runpy.run_path(str(SCHEMA.with_name("write.py")))["files"]()
    stale = [path.name for path, text in written.items() if path.read_text() != text]
    assert not stale, "run python workflow/schemas/write.py"
    defaults = yaml.safe_load((ROOT / "config.yaml").read_text())
    assert checked_config(defaults, SCHEMA) == defaults == DEFAULTS
    jsonschema.validate(defaults, yaml.safe_load(SCHEMA.read_text()))


def test_the_papers_settings_show_their_values_and_sections():
    text = (ROOT / "config.yaml").read_text()
    for name in (*PRIORS, "interaction_ratio", "smoothing", "sampler", "burn_in", "patch_area"):
        assert re.search(rf"^{name}: \S+ +# .*section", text, re.MULTILINE), name
    assert Priors(**{name: DEFAULTS[name] for name in PRIORS}) == Priors()


def test_a_setting_that_is_left_empty_takes_the_value_in_force():
    """The releases' config.yaml, which users have copied, left most of them so."""
    assert checked_config(dict.fromkeys(KEYS)) == DEFAULTS
    assert checked_config({"gamma_a": "null", "prints": "None"}) == {"gamma_a": 2, "prints": "None"}


def test_the_manual_names_every_key_and_gives_the_declared_defaults():
    manual = (ROOT / "docs" / "configuration.md").read_text()
    assert [key for key in KEYS if f"`{key}`" not in manual] == []
    compared, tables = 0, manual.split("## Settings")[1]
    for names, cells in re.findall(r"^\| (`.*?`) \| (.*?) \|", tables, re.MULTILINE):
        for name, cell in zip(re.findall(r"`(\w+)`", names), cells.split(", "), strict=False):
            if declared := DEFAULTS[name] or KEYS[name].default:
                assert KEYS[name].read(cell.strip("`").replace(",", "")) == declared, name
                compared += 1
    assert compared > 20


def test_what_yaml_and_the_command_line_mistype_is_mended():
    given = {
        "lambda_0": "1e-4",
        "iterations": 1e6,
        "binarised": False,
        "prints": 2002,
        "dpi": "null",
    }
    mended = checked_config(given, SCHEMA)
    assert list(mended.values()) == [1e-4, 1_000_000, "no", "2002", None]
    assert isinstance(mended["iterations"], int)


@pytest.mark.parametrize(
    ("config", "cause"),
    [
        ({"itterations": 5}, "Did you mean 'iterations'"),
        ({"sampler": "gibbs"}, "sampler.*auxiliary"),
        ({"iterations": 2.5}, "iterations"),
        ({"smoothing": float("nan")}, "smoothing"),
        ({"twins": ["a", "b"]}, r"\[\[a, b\]\]"),
        ({"variants": ["wide"]}, "Name each set of settings"),
        ({"variants": {"wide": 25}}, "The variant wide is 25"),
        ({"variants": {"wide": {"smothing": 25}}}, "The variant wide: .*Did you mean 'smoothing'"),
        ({"variants": {"wide": {"outdir": "a"}}}, "wide sets outdir"),
        ({"variants": {False: {}}}, "Put the name in quotes"),
        ({"variants": {"wide": {}, "Wide": {}}}, "named alike"),
    ],
)
def test_a_wrong_setting_is_named(config, cause):
    with pytest.raises(InputError, match=cause):
        checked_config(config, SCHEMA)


@pytest.mark.parametrize("name", ["7_1", "00103_1", "left thumb", "1.50"])
def test_a_print_is_found_however_its_name_was_parsed(name):
    names = ["7_1", "00103_1", "left thumb", "1.50", "9_8"]
    assert print_named("shown_print", yaml.safe_load(name), names) == name


def test_an_ambiguous_or_unknown_print_is_not_guessed():
    with pytest.raises(InputError, match="1_11 or 11_1"):
        print_named("shown_print", 111, ["1_11", "11_1"])
    with pytest.raises(InputError, match="Did you mean thumb"):
        print_named("shown_print", "thunb", ["thumb", "index"])


def test_no_run_writes_among_the_reference_results(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert results_folder(None, "scans", tmp_path) == Path("results/scans")
    assert results_folder(None, "reference", tmp_path) == Path("results/reference-prints")
    with pytest.raises(InputError, match="Choose another outdir"):
        results_folder("results/x/../reference/built-in", "built-in", tmp_path)
