import pandas as pd
import pytest

from miseal.base.errors import InputError, MisealError
from miseal.reading.intake import Intake
from miseal.studies.paper import all_random
from miseal.studies.paper.all_random import all_random_print, cohort_density, spiral_intensity
from miseal.studies.paper.regression import print_patches


def test_the_null_has_the_density_asked_for():
    density = 8e-4
    intensity = spiral_intensity(density, 0, Intake(), pilots=1)
    made = [all_random_print(name, intensity, 0, Intake()) for name in "ab"]
    patches = pd.concat(print_patches(one.fields, one.minutiae) for one in made)
    expected = density * patches["area"].sum()
    assert intensity > density and all(one.synthetic for one in made)
    assert cohort_density(patches) == pytest.approx(density, rel=3 / expected**0.5)


def test_a_refused_print_is_drawn_anew_but_not_for_ever(monkeypatch):
    images = []

    def refuse(name, pixels, *_):
        images.append(pixels.tobytes())
        raise InputError("no ridges")

    monkeypatch.setattr(all_random, "analyse_files", refuse)
    monkeypatch.setattr(all_random, "ATTEMPTS", 2)
    with pytest.raises(MisealError, match=r"2 all-random prints.*no ridges"):
        all_random_print("a", 1e-4, 0, Intake())
    assert len(set(images)) == 2
