"""A value is taken or refused alike by the commands, Python, the workflow and sample sheets."""

import inspect
import re

import pytest

import miseal
from miseal.base.errors import InputError
from miseal.base.settings import PRIORS, READING, SETTINGS, checked, default
from miseal.cli.main import main
from miseal.cli.main import miseal as commands
from miseal.cohorts.sheet import COLUMNS, read_sheet
from miseal.io.templates.template import ANGLE_SENSES, ANGLE_UNITS, ANGLE_ZEROS, AXES, ORIGINS
from miseal.process.strauss.control import AuxiliaryControl, CollapsedControl
from miseal.reading.intake import Intake
from miseal.reading.region import ROI_INSIDE
from miseal.reading.resolution import ALLOWED_SETTINGS
from miseal.workflow.config import checked_config
from miseal.workflow.settings import KEYS

FLAGS = {option.name: option for option in commands.commands["separate"].params}
KEYWORDS = {*READING, *inspect.signature(miseal.separate).parameters} & set(SETTINGS)
WRONG = [(name, value) for name in SETTINGS for value in ("nonsense", "-500", "inf")]
WRONG += [("dpi", "nan"), ("dpi", "0"), ("view", "1.5"), ("print", "0"), ("size", "0x3")]


@pytest.mark.parametrize(("name", "value"), WRONG)
def test_a_wrong_value_is_refused_in_the_same_words_everywhere(name, value, saved, capsys):
    words = f"{name} is {value!r}. Give {SETTINGS[name].expected}."
    template = saved("marks.csv", "x,y,angle\n1,2,3\n")
    calls = [lambda: checked_config({name: value})] * (name in KEYS)
    calls += [lambda: miseal.separate(template, **{name: value})] * (name in KEYWORDS)
    if name in COLUMNS and value != "nan":  # There it is an empty cell.
        calls.append(lambda: read_sheet(saved("s.csv", f"image,{name}\nmarks.csv,{value}\n")))
    for call in calls:
        with pytest.raises(InputError, match=re.escape(words)):
            call()
    if name in FLAGS:
        flag, out = f"{FLAGS[name].opts[0]}={value}", str(template.with_name("out"))
        assert main(["separate", str(template), flag, "--out", out]) == 1
        assert capsys.readouterr().err == f"Error: {words}\n"


@pytest.mark.parametrize("value", [[1], {}, object(), 1j, b"1", 10**400, float("nan")], ids=type)
def test_a_value_of_another_type_is_refused(value):
    for name in ("dpi", "iterations", "polarity", "print", "smoothing"):
        with pytest.raises(InputError, match=name):
            checked(name, value)


def test_a_large_seed_keeps_its_digits():
    assert checked("seed", str(2**63 - 1)) == checked("seed", 2**63 - 1) == 2**63 - 1


def test_every_setting_of_reading_is_a_keyword_and_a_flag():
    assert set(READING) == set(Intake.__dataclass_fields__) <= set(FLAGS)


def test_the_library_agrees_with_the_declarations():
    assert vars(miseal.Priors()) == {name: default(name) for name in PRIORS}
    for name in ("burn_in", "proposal"):
        assert getattr(AuxiliaryControl, name) == default(name)
    runs = CollapsedControl.iterations, AuxiliaryControl.iterations
    assert SETTINGS["iterations"].usual == "{} for collapsed, {} for the others".format(*runs)
    assert (SETTINGS["dpi"].least, SETTINGS["dpi"].most) == ALLOWED_SETTINGS
    readers = {"roi_inside": ROI_INSIDE, "minutiae_origin": ORIGINS, "minutiae_axes": AXES}
    readers |= {"angle_unit": ANGLE_UNITS, "angle_sense": ANGLE_SENSES, "angle_zero": ANGLE_ZEROS}
    for name, words in readers.items():
        assert SETTINGS[name].kind == "|".join(words)
