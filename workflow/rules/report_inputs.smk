# What the targets and the report consist of.

RULE_NAMES = {name: snakemake_internals.rule_name(workflow, name) for name in ("paper", "studies")}
"""As the command line knows them, since an importing workflow may rename them."""
MOST_OVERVIEWS, MOST_TIMED_PRINTS = 6, 300
"""The report shows so many prints, and lists the jobs of single prints for cohorts up to so many."""
QUOTED_TABLES = (
    *("comparison_annotated", "reasons", "annular_sectors", "simulation", "fits", "table1"),
    *("twin_pairs", "twin_scores", "twin_test"),
)
"""Those from which the report says what each of the paper's figures shows."""
REPORTED_PRINTS = f"{OUT}/report/prints"


def figure_files(names):
    return [figure_file(name, suffix) for name in names for suffix in ("pdf", "png")]


def paper_results(wildcards, overviews=None):
    tables = table("comparison"), table("pair_correlation_summary")
    return [*figure_files(PAPER_FIGURES), *tables, *(overviews or files_of(usable(), OVERVIEW))]


def study_results(wildcards):
    return [*figure_files(STUDIES), *map(table, STUDIES)]


def reported_parts():
    """The parts asked for, and those already there: a report drops nothing and holds nothing stale."""
    asked = snakemake_internals.targets(workflow)
    targets = {name for name, known_as in RULE_NAMES.items() if known_as in asked}
    studies = "studies" in targets or all(Path(table(name)).exists() for name in STUDIES)
    paper = "paper" in targets or "studies" not in targets or Path(table("comparison")).exists()
    return paper, studies


def report_contents(wildcards):
    paper, studies = reported_parts()
    return [
        table("prints"),
        *(paper_results(wildcards, [REPORTED_PRINTS]) if paper else []),
        *(study_results(wildcards) if studies else []),
    ]


def front_page_sources(wildcards):
    paper, studies = reported_parts()
    sources = {"prints": table("prints"), "paper": [], "shown": [], "studies": [], "summaries": []}
    shown = [*(PAPER_FIGURES if paper else ()), *(STUDIES if studies else ())]
    sources["figures"] = [figure_file(name, "png") for name in shown]
    captioned = (*PAPER_FIGURES, "table1", *STUDIES)
    sources["captions"] = [HOME / "report" / "captions" / f"{name}.rst" for name in captioned]
    sources["share"] = table("cohort_share")
    if paper:
        sources["paper"] = [table(name) for name in QUOTED_TABLES]
        sources["shown"] = of_shown(SIMULATED[0])(wildcards)
        summaries = files_of(usable(), SEPARATED[0], SIMULATED[0]) + of_twins(SEPARATED[0])(
            wildcards
        )
        sources["summaries"] = list(dict.fromkeys(summaries))
    if studies:
        sources["studies"] = [table(name) for name in STUDIES]
    return sources
