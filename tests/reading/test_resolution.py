from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from miseal.reading.resolution import Statement, resolve_dpi


def weighed(spacing, setting=None, **stated):
    statements = [Statement(place, (dpi, dpi)) for place, dpi in stated.items()]
    return resolve_dpi(Path("a"), setting, statements, spacing)


@pytest.mark.parametrize(
    ("spacing", "stated", "dpi", "source"),
    [
        (6.5, {}, 500, "assumed"),
        (12.5, {"tag": 72}, 500, "assumed"),
        (18.6, {}, 1000, "ridges"),
        (28.1, {"tag": 72}, 1500, "ridges"),
        (2.9, {"tag": 96}, 160, "ridges"),
        (3.6, {"tag": 200}, 200, "stated"),
        (5.4, {"tag": 300}, 300, "stated"),
        (8.0, {"tag": 300}, 500, "assumed"),
        (7.5, {"comment": 255}, 500, "assumed"),
        (8.8, {"tag": 1000}, 500, "assumed"),
        (18.0, {"field": 500}, 1000, "ridges"),
        (18.0, {"template": 500, "tag": 1000}, 1000, "stated"),
        (15.5, {"template": 500, "tag": 1000}, 1000, "stated"),
        (10.0, {"field": 569, "template": 500}, 569, "stated"),
        pytest.param(5.2, {"tag": 500}, 500, "stated", id="a child"),
        pytest.param(14.5, {"tag": 500}, 500, "stated", id="coarse ridges"),
        pytest.param(7.5, {"field": 1000}, 1000, "stated", id="a newborn"),
    ],
)
def test_what_the_ridges_allow_is_used(spacing, stated, dpi, source):
    found = weighed(spacing, **stated)
    assert (found.dpi, found.source) == (dpi, source)
    assert found.note.startswith(f"Resolution: {dpi} dpi")
    assert bool(found.warnings) == (source != "stated" and max(stated.values(), default=0) > 100)


@given(st.floats(2.2, 150), st.floats(1, 10_000))
def test_a_setting_always_holds_and_nothing_else_defies_the_ridges(spacing, tag):
    assert weighed(spacing, 333, tag=tag).dpi == 333
    assert 4.8 <= spacing * 500 / weighed(spacing, tag=tag).dpi <= 15
