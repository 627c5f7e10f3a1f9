"""Users' names stay text in pictures and pages."""

import io
from types import SimpleNamespace

import pandas as pd

from miseal.base.provenance import describe
from miseal.figures.report.front_page import front_page
from miseal.figures.style import skipped_figure

NAME = r"$\nosuch{$ </script><b>"


def test_a_name_is_not_read_as_mathematics():
    picture = io.BytesIO()
    skipped_figure(NAME, NAME).savefig(picture, format="png")
    assert picture.getvalue().startswith(b"\x89PNG")


def test_a_name_is_not_read_as_html():
    prints = pd.DataFrame({"name": [NAME], "usable": False, "synthetic": False})
    prints = prints.assign(reason=NAME, basis=NAME)
    page = front_page(prints, None, {NAME: prints}, prints, {"prints": NAME}, {})
    assert "</script>" not in page and "<b>" not in page and "&lt;/script&gt;" in page


def test_the_basis_tells_kinds_of_prints_and_minutiae_apart():
    real = SimpleNamespace(name="7_1", synthetic=False, marked=True)
    grown = SimpleNamespace(name="s", synthetic=True, marked=False)
    assert describe([grown]) == "1 synthetic print (s); minutiae extracted automatically."
    assert describe([real, real, grown], "mine") == (
        "2 real and 1 synthetic prints, cohort mine; "
        "minutiae marked in 2 and extracted automatically in 1."
    )
