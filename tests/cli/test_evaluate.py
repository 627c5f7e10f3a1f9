import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from llreval import cllr as llreval
from llreval.pav_rocch import PAV

import miseal
from miseal.cli.main import main
from miseal.studies.evaluation import evaluating
from tests.known_fingers import write_known_fingers

pytestmark = [pytest.mark.xdist_group("evaluate"), pytest.mark.slow]


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """Twelve fingers, three times each, with one print under a wrong name and one unreadable."""
    folder = tmp_path_factory.mktemp("evaluate")
    prints = write_known_fingers(folder / "prints", 6, 2, 4)
    (prints / "p00_0_4.csv").replace(prints / "p05_1_3.csv")
    for file in prints.glob("*_4.csv"):
        file.unlink()
    (prints / "p01_0_3.csv").write_text("x,y,angle\n1,two,3\n")
    line = ["evaluate", prints, "--pieces", "--out", folder / "out", "--jobs", 1]
    assert main(list(map(str, line))) == 0
    return folder


@pytest.fixture
def here(made, tmp_path, monkeypatch):
    shutil.copytree(made / "prints", tmp_path / "prints")
    monkeypatch.chdir(tmp_path)


def test_the_table_gives_the_measures_and_no_print_is_dropped(made):
    table = pd.read_csv(made / "out" / "comparisons.csv")
    measures = json.loads((made / "out" / "measures.json").read_text())
    natural, same = np.log(10) * table["log10_lr"].to_numpy(), table["same_finger"].to_numpy()
    assert measures["cllr"] == pytest.approx(llreval.cllr(natural[same == 1], natural[same == 0]))
    assert measures["cllr_min"] == pytest.approx(llreval.min_cllr(PAV(natural, same)))
    assert measures["intervals"]["cllr"][0] < measures["cllr"] < measures["intervals"]["cllr"][1]
    wholes = table[table["kind"] == "whole"]
    assert len(wholes) == 36 * 35 // 2 and wholes["same_finger"].sum() == 36
    assert not (table["probe"].str.partition("-piece")[0] == table["reference"]).any()
    unread = table[table["probe"].str.startswith("p01_0_3") | (table["reference"] == "p01_0_3")]
    assert len(unread) > 35 and not unread["log10_lr"].any()
    row = wholes.iloc[0]
    alone = miseal.weigh(*(made / "prints" / f"{name}.csv" for name in row[:2]))
    assert row["score"] == pytest.approx(alone.score)


def test_the_report_names_the_method_the_suspect_and_the_refusal(made):
    evaluation, page = miseal.load(made / "out"), (made / "out" / "report.html").read_text()
    first = evaluation.mislabelled.iloc[0]
    assert first[["suspect", "labelled", "resembles"]].tolist() == ["p05_1_3", "p05_1", "p00_0"]
    assert evaluation.measures["mislabelled"] == ["p05_1_3"] and "EER" in repr(evaluation)
    assert page.count("data:image/png") == 4 and "&lt;person&gt;_&lt;finger&gt;" in page
    assert "p05_1_3" in page and "p01_0_3" in page and "depend on p_chance" in page
    assert len(evaluation.plot("det").axes[0].lines) == 2


def test_a_sample_keeps_the_mates_and_still_finds_the_wrong_label(here, monkeypatch):
    monkeypatch.setattr(evaluating, "MAX_NON_MATED", 60)
    with pytest.warns(UserWarning) as said:
        evaluation = miseal.evaluate("prints")
    assert "look mislabelled" in str(said[-1].message) and "random 10.1%" in str(
        evaluation.measures
    )
    assert evaluation.measures["n_mated"] == 36 and 30 < evaluation.measures["n_non_mated"] < 90
    suspect = evaluation.mislabelled[evaluation.mislabelled["suspect"] == "p05_1_3"]
    assert suspect["resembles"].tolist() == 3 * ["p00_0"]


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_another_matcher_can_be_run_on_the_templates_and_evaluated(made, here):
    ours = pd.read_csv(made / "out" / "comparisons.csv")
    ours = ours[ours["probe"].str.endswith(("-piece1", "-piece2"))].reset_index(drop=True)
    files = "probes/" + ours["probe"] + ".iso", "references\\" + ours["reference"] + ".iso"
    again = miseal.weigh(*(made / "out" / side[0].replace("\\", "/") for side in files))
    assert again.score == pytest.approx(ours["score"][0], abs=0.5)
    theirs = pd.DataFrame({"Probe": files[0], "Reference": files[1], "Score": 7 * ours["score"]})
    theirs.loc[len(theirs)] = ["p00_0_1.csv", "p00_0_1", 999]
    theirs.to_csv("theirs.csv", sep=";", decimal=",", index=False)
    evaluation = miseal.evaluate("prints", scores="theirs.csv")
    table, measures = evaluation.comparisons, evaluation.measures
    assert table["same_finger"].tolist() == (ours["same_finger"] == 1).tolist()
    assert measures["cllr_min"] <= measures["cllr"] < 0.8 and "with itself" in str(
        measures["notes"]
    )
    assert measures["kinds"]["piece"]["close_non_matches"]["n_close"] > 10


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_doubtful_scores_are_warned_of(made, here):
    table = pd.read_csv(made / "out" / "comparisons.csv").query("kind == 'whole'")[:110].drop(1)
    table[["probe", "reference"]].assign(score=-table["score"]).to_csv("theirs.csv", index=False)
    said = " ".join(miseal.evaluate("prints", scores="theirs.csv").measures["warnings"])
    assert "negate them" in said and "lacks 1 mated pair" in said


@pytest.mark.parametrize(
    ("arguments", "scores", "cause"),
    [
        ("nowhere", "", "no such file"),
        ("prints/p00_0_1.csv", "", "'image'"),
        ("prints --scores s.csv", "probe,reference\na,b\n", "no column 'score'"),
        ("prints --scores s.csv", "probe,reference,score\np00_0_1,nobody,1\n", "line 2: no print"),
        ("prints --scores s.csv", "a,b,score\np00_0_1,p00_0_2,1\np00_0_1,p00_0_2,2\n", "line 3"),
        ("prints --scores s.csv", "a,b,score\np00_0_1,p00_0_2,1\n", "two different fingers"),
    ],
)
def test_bad_input_gets_a_line_and_leaves_nothing(here, capsys, arguments, scores, cause):
    Path("s.csv").write_text(scores)
    assert main(["evaluate", *arguments.split(), "--out", "out", "--jobs", "1"]) == 1
    assert cause in capsys.readouterr().err.splitlines()[-1] and not Path("out").exists()
