"""The quick configuration, end to end, and what a change to it reruns."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import chdir
from pathlib import Path

import pandas as pd
import pytest

from miseal.cli.main import main
from miseal.io.tables import read_own_table, write_table
from miseal.store.manifest import check_files, read_manifest
from miseal.studies.paper.run_comparison import compare_runs
from miseal.workflow.config import checked_config
from miseal.workflow.snakemake_internals import PLAIN

ROOT = Path(__file__).parents[2]
SAMPLERS = {"miseal", "simulate", "study_posteriors"}
STAGES = {"enhance_print", "estimate_fields", "extract_minutiae"}
QUICK = ("--configfile", "workflow/quick.yaml")
TUTORIAL = ROOT / "docs" / "tutorial-paper.md"
STUDIES = list((ROOT / "workflow" / "report" / "captions").glob("study_*.rst"))

# The tests share one run, which is the slow part.
pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("paper")]


def snakemake(project, *arguments, **environment):
    """Run a copy of the project with the copy's own library, and return what it says."""
    done = subprocess.run(
        [sys.executable, "-m", "snakemake", *arguments, "--scheduler", "greedy"],
        cwd=project,
        env={**os.environ, "PYTHONPATH": str(project / "src"), **environment},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    assert done.returncode == 0, done.stdout[-5000:]
    return done.stdout


def rules_in(said):
    return set(re.findall(r"^(?:local)?(?:rule|checkpoint) (\w+):", said, re.MULTILINE))


def planned(project, *settings):
    """The rules that a run of the paper would run."""
    config = ("--config", *settings) if settings else ()
    return rules_in(snakemake(project, "--dry-run", *QUICK, *config))


@pytest.fixture(scope="module")
def project(tmp_path_factory, needs_r):
    folder = tmp_path_factory.mktemp("project")
    for name in ("src", "workflow", "envs"):
        shutil.copytree(ROOT / name, folder / name)
    for name in ("Snakefile", "config.yaml"):
        shutil.copy(ROOT / name, folder)
    snakemake(folder, "paper", "studies", "latex", "--cores", "2", *QUICK)
    return folder


@pytest.fixture
def results(project):
    return project / "results" / "quick"


@pytest.fixture
def edit(project):
    """Append a line to a library module, for one test."""
    originals = {}

    def append(module, line):
        file = project / "src" / "miseal" / module
        originals[file] = file.read_text()
        file.write_text(f"{originals[file]}\n{line}\n")

    yield append
    for file, text in originals.items():
        file.write_text(text)


def test_every_figure_is_there_in_both_forms(results):
    for suffix, signature in (("pdf", b"%PDF"), ("png", b"\x89PNG")):
        figures = sorted((results / "figures").glob(f"*.{suffix}"))
        assert [file.name[:5] for file in figures[:10]] == [f"fig{n:02}" for n in range(1, 11)]
        assert len(figures) == 10 + len(STUDIES)
        assert all(file.read_bytes().startswith(signature) for file in figures)


def test_every_published_number_is_measured(results):
    comparison = pd.read_csv(results / "tables" / "comparison.csv", index_col="quantity")
    assert list(comparison.columns) == ["paper", "here", "lower", "upper", "verdict"]
    assert comparison["here"].notna().all()
    assert set(comparison["verdict"]) == {"agrees", "differs", "not comparable"}
    assert comparison["here"]["synthetic_prints"] == 3
    assert comparison["verdict"]["kl_divergence_of_published_counts"] == "agrees"


def test_the_control_has_each_statistic_of_prints(results):
    rows = pd.read_csv(results / "tables" / "comparison_annotated.csv", index_col="quantity")
    controlled = ["regression_slope", "strong_inhibition_range", "beta", "twin_relative_gain"]
    assert rows["control"][controlled].notna().all()
    assert rows["reason"].isna().equals(rows["verdict"] != "not comparable")
    for study in ("distance", "fit"):
        assert pd.read_csv(results / "tables" / f"study_{study}.csv")["control"][:2].notna().all()


def test_the_manuals_markers_fit_the_tables(results, tmp_path):
    pages = [shutil.copy(ROOT / "docs" / name, tmp_path) for name in ("results.md", "findings.md")]
    runs = [f"{name}={results}" for name in ("nist-minex", "nist-minex-leader", "paper-cohort")]
    command = [sys.executable, ROOT / "tools/manual/fill_tables.py", *runs, "--pages", *pages]
    subprocess.run(command, check=True)
    assert all("3 synthetic prints" in Path(page).read_text() for page in pages)


def test_every_table_says_what_it_rests_on_and_no_study_is_skipped(results):
    for file in (results / "tables").glob("*.csv"):
        table = pd.read_csv(file)
        assert "skipped" not in table, file.name
        if file.stem not in ("comparison", "annular_sectors"):
            assert table["basis"].str.contains("ynthetic|the paper's published value").all(), (
                file.name
            )


def test_the_report_is_self_contained_and_holds_both_parts(results):
    page = (results / "report.html").read_text()
    for text in ("regression_slope", "fig10_score_differences", "study_twins", "spatstat"):
        assert text in page
    order = [
        "What was found",
        "one for one",
        "Beyond the paper",
        "Its AUC",
        "tested against controls",
        "Every number",
    ]
    front = (results / "report" / "front.html").read_text()
    assert sorted(order, key=front.index) == order and front.count("<img") == 10 + len(STUDIES)
    assert len(page.encode()) < 15_000_000
    assert not re.search(r"<(script|link)[^>]* (src|href)=[\"']http", page)


def test_the_report_walks_through_the_figures_and_its_links_lead_to_files(results):
    front = (results / "report" / "front.html").read_text()
    numbered = [*(f"Figure {n}" for n in range(1, 9)), "Table 1", "Figure 9", "Figure 10"]
    assert re.findall(r"<h3>((?:Figure|Table) \d+)\. ", front) == numbered
    assert front.count("We find.") == len(numbered)
    links = re.findall(r'href="([^#"]+)"', front)
    assert sum(link.endswith(".pdf") for link in links) == 10
    assert [link for link in links if not (results / link).is_file()] == []


def test_the_manuscript_has_all_that_it_includes(results):
    main = (results / "latex" / "main.tex").read_text()
    figures = re.findall(r"^\\runfigure\{(\w+)", main, re.MULTILINE)
    assert len(figures) == 10
    for name in figures:
        assert (results / "latex" / "figures" / f"{name}.pdf").read_bytes().startswith(b"%PDF")
        assert "print" in (results / "latex" / "figures" / f"{name}.tex").read_text()
    numbers = (results / "latex" / "numbers.tex").read_text()
    assert r"\newcommand{\misealPrints}{\ensuremath{3}}" in numbers


def test_the_manifest_covers_the_run_and_other_numbers_are_told_from_its_own(results, tmp_path):
    manifest = read_manifest(results)
    assert {"report.html", "tables/fits.csv", "latex/main.tex"} <= set(manifest["outputs"])
    assert "spatstat.model" in manifest["versions"] and check_files(results).differences == []
    shutil.copytree(results / "tables", tmp_path / "tables")
    shutil.copy(results / "manifest.json", tmp_path)
    assert compare_runs(results, tmp_path).differences == []
    for name, column, factor in (("fits", "beta", 3), ("comparison_annotated", "here", 1.01)):
        table = read_own_table(file := tmp_path / "tables" / f"{name}.csv")
        write_table(file, table.assign(**{column: table[column] * factor}))
    named = [sentence.partition(":")[0] for sentence in compare_runs(results, tmp_path).differences]
    assert {"regression_slope", "beta, the mean of 3 prints"} <= set(named)


def test_the_workflow_is_lint_clean(project):
    assert "good condition" in snakemake(project, "--lint")


def test_plain_snakemake_on_one_core_gives_the_same_numbers(project, results):
    """With every private part of Snakemake unused, each job has a process of its own."""
    snakemake(project, "--cores", "1", *QUICK, "--config", "outdir=plain", **{PLAIN: "1"})
    plain = project / "plain"
    numbers = [file for kind in ("csv", "json") for file in plain.glob(f"*/**/*.{kind}")]
    numbers = [file.relative_to(plain) for file in numbers if file.parent.name != "report"]
    assert {"comparison.csv", "labels.csv", "summary.json"} <= {file.name for file in numbers}
    for file in numbers:
        # An enhanced print's record names its image, which lies among the results.
        text = (plain / file).read_text().replace('"plain/', '"results/quick/')
        assert text == (results / file).read_text(), file
    assert "fig10_score_differences" in (plain / "report.html").read_text()


def test_a_comment_reruns_nothing(project, edit):
    edit("prints/stages.py", "# A remark.")
    assert planned(project) == set()


def test_restyling_reruns_every_figure_and_no_sampler(project, edit):
    edit("figures/style.py", "WIDTH = 6.0")
    rules = planned(project)
    assert {"fig01_minutia_reasons", "fig10_score_differences", "overview"} <= rules
    assert not rules & {*SAMPLERS, "analyse", "pair_correlation"}


def test_a_change_to_the_matcher_reruns_the_twin_test_and_no_sampler(project, edit):
    edit("matching/mcc/scores.py", "CHANGED = True")
    rules = planned(project)
    assert "twin_test" in rules and not rules & {*SAMPLERS, "fig04_regression"}


def test_a_prior_reruns_the_samplers_and_not_the_analysis(project):
    rules = planned(project, "gamma_a=3")
    assert rules >= SAMPLERS and not rules & {"analyse", "regression", "fig04_regression"}


@pytest.fixture(scope="module")
def tutorial(project):
    """What each command of the tutorial says. They add to the results, so their tests come last."""
    page, said = TUTORIAL.read_text(), {}
    (project / "my-variants.yaml").write_text(re.search(r"```yaml\n(.*?)```", page, re.DOTALL)[1])
    for command in re.findall(r"```sh\n(.*)\n```", page):
        program, *arguments = shlex.split(command)
        if program.endswith("/miseal"):
            with chdir(project):
                assert main(arguments) == 0
        elif "prints=nist-minex" in arguments:
            # It needs the network, so only its settings are tried.
            settings = checked_config(dict(word.split("=") for word in arguments[1:]))
            assert (project / "workflow" / "cohorts" / f"{settings['prints']}.yaml").is_file()
        else:
            assert program == "./run"
            said[command.split()[1]] = snakemake(project, "--cores", "2", *arguments)
    return said


def test_the_tutorials_files_and_rule_are_the_projects(tutorial, project, results):
    page = TUTORIAL.read_text()
    assert "Nothing to be done" in tutorial["--configfile"]
    assert all((results / name).exists() for name in re.findall(r"^\| `(\S+)`", page, re.MULTILINE))
    assert all((project / name).exists() for name in re.findall(r"`(results/quick\S*)`", page))
    rule = re.search(r"```snakemake\n(.*?)```", page, re.DOTALL)[1].splitlines()
    assert set(rule) <= set(
        (ROOT / "workflow/rules/paper/05_regression.smk").read_text().split("\n")
    )


def test_the_stages_pictures_come_on_request_and_need_no_new_analysis(tutorial, results):
    drawn = {"draw_enhanced", "draw_fields", "draw_minutiae"}
    assert rules_in(tutorial["enhance"]) == {"enhance", "fields", "minutiae", *drawn}
    assert len(list(results.glob("pictures/synthetic0?_1/*.png"))) == 3 * len(drawn)


def test_changing_smoothing_reruns_neither_enhancement_nor_extraction(tutorial):
    rules = rules_in(tutorial["--dry-run"])
    assert rules & STAGES == {"estimate_fields"} and rules >= {"analyse", "regression"}


def test_variants_share_the_early_stages_and_differ_where_their_settings_do(tutorial, results):
    ran = rules_in(tutorial["variants"])
    early = {rule for rule in ran if rule.endswith((*STAGES, "synthesise"))}
    assert early == {"variant2_estimate_fields"}
    ours = read_own_table(results / "tables" / "comparison.csv").set_index("quantity")
    table = read_own_table(results / "tables" / "variants.csv").set_index(["variant", "quantity"])
    assert len(table) == 2 * len(ours) and table.loc["unchanged"][ours.columns].equals(ours)
    wider = table.loc["wider"]
    assert set(wider["settings"]) == {"smoothing=25"} and wider["paper"].equals(ours["paper"])
    assert wider["here"]["minutiae_per_print"] == ours["here"]["minutiae_per_print"]
    # As the tutorial says.
    assert wider["here"]["regression_intercept"] > ours["here"]["regression_intercept"]
    assert (results / "figures" / "variants.pdf").read_bytes().startswith(b"%PDF")
