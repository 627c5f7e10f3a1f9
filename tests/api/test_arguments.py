"""An argument of a wrong type gets one of our errors."""

import numpy as np
import pytest

import miseal
from miseal.prints.synthetic.generator import synthetic_print

PIXELS = synthetic_print(0, 0).scan.pixels
WRONG = [5, "a\0", "loop", b"abc", ["a", "b"], {"a": 1}, object(), [[1, 2], [3]], 1j]


@pytest.fixture(scope="module")
def found():
    return miseal.analyse(PIXELS, name=7)


@pytest.mark.parametrize("value", WRONG, ids=lambda value: type(value).__name__)
def test_it_is_refused(found, value, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "loop").symlink_to("loop")
    calls = [
        lambda: miseal.analyse(value),
        lambda: miseal.analyse(PIXELS, roi=value),
        lambda: miseal.analyse(PIXELS, minutiae=value),
        lambda: found.separate(priors=value),
        lambda: found.separate(radii=value),
        lambda: found.separate(progress=value),
        lambda: found.necessary_minutiae_number(value),
    ]
    for call in calls:
        with pytest.raises(miseal.InputError):
            call()


def test_a_number_is_a_name(found):
    assert found.name == "7"


@pytest.mark.slow
def test_arguments_that_do_not_apply_are_named(recwarn):
    rows = np.random.default_rng(0).random((20, 3)) * [200, 200, 6]
    miseal.separate(rows, dpi=500, angle_unit="radians", seed=1)
    assert not recwarn.list
    with pytest.warns(UserWarning, match="label_prior, sampler, smoothing are ignored") as caught:
        miseal.separate(rows, sampler="collapsed", label_prior="none", smoothing=20)
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="proposal is ignored"):
        miseal.separate(rows[:, :2], np.full((200, 200), 5e-4), (2, 8), proposal="paper")
