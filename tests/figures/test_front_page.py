from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from miseal.figures.report.claims import CLAIMS, claim_verdict
from miseal.figures.report.exhibits import EXHIBITS
from miseal.figures.report.front_page import front_page, main_findings
from miseal.figures.screen import MOST_BYTES, screen_copy
from miseal.studies.intervals import Estimate
from miseal.studies.paper.comparison import COLUMNS, compare

REPORT = Path(__file__).parents[2] / "workflow" / "report"
PUBLISHED = pd.read_csv(REPORT / "published.tsv", sep="\t")
PRINTS = pd.DataFrame(
    [{"name": "a", "usable": True, "synthetic": False, "reason": "", "basis": "B."}]
)
NO_WARNINGS = pd.DataFrame()


@pytest.fixture
def comparison():
    ours = {"regression_slope": Estimate(0.951, 0.8, 1.1), "hard_core": Estimate(9, 8.9, 9.1)}
    return compare(PUBLISHED, ours, {"regression_slope": Estimate(1.12, 0.9, 1.3)}).assign(
        basis="B."
    )


def test_every_claim_names_real_numbers_and_figures():
    for claim in CLAIMS:
        assert set(claim.quantities) <= set(PUBLISHED["quantity"])
        assert claim.figure in {exhibit.name for exhibit in EXHIBITS}
    for exhibit in EXHIBITS:
        assert (
            (REPORT / "captions" / f"{exhibit.name}.rst")
            .read_text()
            .startswith(f"**{exhibit.label}.")
        )


@pytest.mark.parametrize(
    ("verdicts", "word"),
    [
        (["agrees", "not comparable"], "Reproduced"),
        (["agrees", "differs"], "Partly reproduced"),
        (["differs"], "Not reproduced"),
        (["not comparable"], "Not tested here"),
    ],
)
def test_a_claims_verdict_follows_its_numbers(verdicts, word):
    assert claim_verdict(pd.DataFrame({"verdict": verdicts, "beside_control": ""})) == (word, "")


@pytest.mark.parametrize(
    ("beside", "word", "sentence"),
    [
        ("like the control", "Reproduced, also by the control", "gives the same"),
        ("not told from the control", "Reproduced, control not ruled out", "too wide"),
        ("unlike the control", "Reproduced", "differs"),
    ],
)
def test_a_claim_is_simply_reproduced_only_unlike_its_control(beside, word, sentence):
    found = claim_verdict(pd.DataFrame({"verdict": ["agrees"], "beside_control": [beside]}))
    assert found[0] == word and sentence in found[1]


@pytest.mark.parametrize("kind", MOST_BYTES)
def test_even_noise_is_copied_within_its_bytes(tmp_path, kind):
    noise = np.random.default_rng(0).integers(256, size=(900, 900, 3), dtype=np.uint8)
    Image.fromarray(noise).save(file := tmp_path / "noise.bmp")
    assert MOST_BYTES[kind] / 2 < len(screen_copy(file, kind)) <= MOST_BYTES[kind]


def test_findings_come_first_then_the_claims_and_the_full_table_last(tmp_path, comparison):
    Image.new("RGB", (40, 30)).save(image := tmp_path / "figure.png")
    studies = dict.fromkeys(["Old", "Signed"], PRINTS)
    figures, findings = {"fig04_regression": image, "Signed": image}, {"Signed": ("Head", "Found.")}
    page = front_page(
        PRINTS, comparison, studies, NO_WARNINGS, {}, {}, figures, findings, leading=["Signed"]
    )
    order = [
        "Head Found.",
        "1 reproduced, control not",
        "<h3>Figure 4. ",
        "<img",
        "Section 3",
        "0.951",
        "1.12",
        "not told from",
        "Section 7",
    ]
    order += ["<h3>Head", "<h3>Old", "regression_slope"]
    places = [page.index(text) for text in order]
    assert places == sorted(places) and page.count("<img") == 2
    assert main_findings(PRINTS, comparison, NO_WARNINGS)[1:3] == [
        "The paper's numbers: 1 agree, 1 differ, 28 are not comparable.",
        "Slope: 0.95 (the paper: 0.90 to 1.18; all-random prints: 1.1).",
    ]


def test_numbers_that_describe_the_run_stand_apart_from_the_comparison(comparison):
    page = front_page(PRINTS, comparison, {}, NO_WARNINGS, {}, {})
    compared, run = page.split("<h2>Every number")[1].split("<h2>The run")
    for quantity in ("acceptance_rate:", "patch_area:", "twin_share_positive_se:"):
        assert quantity in run and quantity not in compared
    assert "regression_slope:" in compared and "not comparable" not in run


def test_the_first_releases_table_still_makes_a_page(comparison):
    released = comparison[[*COLUMNS, "paper_margin", "section", "meaning", "basis"]]
    assert "0.951" in front_page(PRINTS, released, {}, NO_WARNINGS, {}, {})
