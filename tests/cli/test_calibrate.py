"""A calibration of one's own, and several impressions of a finger."""

import contextlib
import io
import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

import miseal
from miseal.cli.main import main
from miseal.pipeline.weighing.scoring import CALIBRATION, load_calibration
from tests.known_fingers import write_known_fingers

pytestmark = [pytest.mark.xdist_group("calibrate"), pytest.mark.slow]
MATES = [f"others/p10_0_{k}.csv" for k in (1, 2, 3)]


def run(*arguments):
    jobs = () if arguments[0] == "weigh" else ("--jobs", 1)
    return main([str(argument) for argument in (*arguments, *jobs)])


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("calibrate")
    write_known_fingers(folder / "prints", 10, 2, 3, n_minutiae=16)
    write_known_fingers(folder / "others", 3, 1, 4, seed=1)
    fourth = pd.read_csv(folder / "others" / "p10_0_4.csv")
    (folder / "others" / "p10_0_4.csv").unlink()
    nearest = ((fourth["x"] - 170) ** 2 + (fourth["y"] - 170) ** 2).argsort()[:5]
    fourth.iloc[nearest].to_csv(folder / "piece.csv", index=False)
    with contextlib.redirect_stdout(io.StringIO()) as said:
        assert run("calibrate", folder / "prints", "--out", folder / "mine.json") == 0
    (folder / "said.txt").write_text(said.getvalue())
    return folder


@pytest.fixture(autouse=True)
def here(made, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(made, tmp_path / "here"))


def test_the_fit_is_tested_beside_the_shipped_one_and_has_its_own_bounds():
    summary, said = miseal.load("mine.json").summary, Path("said.txt").read_text()
    tested, (lower, upper) = summary["cross_validation"]["all"], summary["bounds"]
    assert f"{tested['cllr']:.3f}" in said and f"{tested['shipped_cllr']:.3f}" in said
    assert tested["difference"] == pytest.approx(tested["cllr"] - tested["shipped_cllr"])
    # 20 mates and 190 pairs of fingers can support no more than 1 in 21, and 191 to 1.
    assert 0 < tested["cllr"] < 1 and -1.33 < lower < 0 < upper < 2.29
    assert summary["model"] and summary["pooling"] != load_calibration().pooling


def test_every_result_uses_and_names_its_calibration(capsys):
    upper = json.loads(Path("mine.json").read_text())["bounds"][1]
    assert run("weigh", *MATES[:2], "--calibration", "mine.json") == 0
    assert (
        f"ratio: {upper:.1f} (bounded" in (said := capsys.readouterr().out) and "mine.json" in said
    )
    own, shipped = (miseal.weigh(*MATES[:2], calibration=one) for one in ("mine.json", None))
    assert (
        own.log10_lr == upper < shipped.log10_lr and len(own.summary["calibration"]["sha256"]) == 64
    )
    assert shipped.summary["calibration"]["name"] == "shipped"
    row = miseal.search(MATES[0], "others", calibration=miseal.load("mine.json")).iloc[1]
    assert (row["log10_lr"], row["calibration"]) == (upper, "mine.json")
    evaluation = miseal.evaluate("others", calibration="mine.json")
    assert evaluation.comparisons["log10_lr"].max() == upper
    assert evaluation.measures["calibration"] == own.summary["calibration"]
    assert "flatters" not in str(evaluation.measures)


def test_its_own_people_are_recognised_under_other_names():
    for k, file in enumerate(sorted(Path("prints").glob("p00_0_*"))):
        file.rename(f"others/anna_0_{k}.csv")
    with pytest.warns(UserWarning, match="At least 1 of these 4 people .* mine.json was fitted to"):
        miseal.evaluate("others", calibration="mine.json")


def test_under_another_model_it_opens_but_must_be_fitted_again(capsys):
    document = json.loads(Path("mine.json").read_text())
    Path("old.json").write_text(json.dumps(document | {"model": "another", "slope": [1]}))
    with pytest.warns(UserWarning, match="fitted again"):
        assert miseal.load("old.json").summary["bounds"] == document["bounds"]
    assert run("weigh", *MATES[:2], "--calibration", "old.json") == 1
    assert "fitted again" in capsys.readouterr().err


@pytest.mark.parametrize(
    "change", [{"slope": [1]}, {"bounds": [None, 2]}, {"mates": "x"}, {"format_version": 99}]
)
def test_a_file_that_was_edited_into_nonsense_is_refused(change):
    Path("bad.json").write_text(json.dumps(json.loads(Path("mine.json").read_text()) | change))
    with pytest.raises(miseal.InputError, match=r"bad\.json"):
        miseal.weigh(*MATES[:2], calibration="bad.json")


def test_a_file_that_an_editor_saved_opens_and_other_json_is_refused():
    Path("saved.json").write_text(Path("mine.json").read_text(), encoding="utf-8-sig")
    assert miseal.load("saved.json").summary == miseal.load("mine.json").summary
    Path("list.json").write_text("[1, 2]")
    with pytest.raises(miseal.InputError, match="miseal did not write it"):
        miseal.weigh(*MATES[:2], calibration="list.json")


def test_too_few_fingers_and_the_installed_file_are_refused(capsys):
    before = CALIBRATION.read_bytes()
    assert run("calibrate", "others", "--out", "few.json") == 1
    assert "at least 20 fingers" in capsys.readouterr().err and not Path("few.json").exists()
    assert run("calibrate", "prints", "--out", CALIBRATION, "--force") == 1
    assert CALIBRATION.read_bytes() == before


def test_several_impressions_give_one_ratio_in_weigh_and_search(capsys):
    weight = miseal.weigh("piece.csv", *MATES)
    each = [miseal.weigh("piece.csv", one).score for one in MATES]
    assert [one["score"] for one in weight.summary["references"]] == pytest.approx(each)
    assert 0 < min(each) < weight.score < sum(each) and not weight.summary["warnings"]
    assert weight.pairs["contribution"].sum() == pytest.approx(weight.score)
    assert miseal.weigh("piece.csv", [*MATES[::-1], MATES[0]]).score == pytest.approx(weight.score)
    assert run("search", "piece.csv", "--gallery", "others", "--by-finger", "--out", "r.csv") == 0
    ranking = pd.read_csv("r.csv")
    assert ranking["impressions"].tolist() == [3, 4, 4] and ranking["reference"][0] == "p10_0"
    assert ranking["score"][0] == pytest.approx(weight.score)
    assert ranking["best_impression"][0] == weight.summary["reference"]["name"]
    assert run("weigh", "piece.csv", *MATES, "others/p11_0_1.csv", "--out", "w") == 0
    assert "match none of the others: p11_0_1." in capsys.readouterr().err
    assert len(miseal.load("w").summary["inputs"]) == 5


def test_the_help_of_weigh_fits_one_screen_and_leads_to_the_rest(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    assert main(["weigh", "--help"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) <= 24 and max(map(len, lines)) <= 80 and "--help-all" in str(lines)
    assert main(["weigh", "--help-all"]) == 0 and "--reference-view" in capsys.readouterr().out
