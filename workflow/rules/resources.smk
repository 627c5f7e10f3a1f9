# What each rule asks of a cluster.

import math

# Snakemake holds BLAS and OpenMP, and so R, to a job's one thread, but does not know of numba.
os.environ.update(NUMBA_NUM_THREADS="1")

MEASURED = {
    "synthesise": (260, 0.4),
    "enhance_print": (270, 0.3),
    "estimate_fields": (230, 0.1),
    "extract_minutiae": (230, 0.1),
    "analyse": (230, 0.1),
    "draw_enhanced": (230, 0.4),
    "draw_fields": (230, 0.5),
    "draw_minutiae": (230, 0.4),
    "miseal": (560, 2.5),
    "simulate": (560, 1.5),
    "pair_correlation": (560, 0.4),
    "overview": (150, 0.5),
    "study_posteriors": (340, 1),
    "signed": (240, 0.2),
    "signed_cohort": (300, 2),
    "null_print": (270, 0.4),
    "null_density": (270, 2),
    "null_roster": (80, 0.1),
    "summarise_pair_correlation": (130, 0.5),
    "view_posterior": (340, 0.6),
    "view": (200, 0.5),
    "view_index": (100, 0.1),
    "annular_sectors": (200, 0.3),
    "reasons": (130, 0.3),
    "twin_test": (260, 2),
    "roster": (80, 0.1),
    "patches": (150, 0.5),
    "regression": (210, 0.5),
    "fits": (130, 0.2),
    "label_dependence": (160, 0.3),
    "score_simulations": (150, 0.1),
    "pool_pair_correlation": (100, 0.1),
    "twin_pairs": (240, 2),
    "comparison": (170, 0.2),
    "variants_table": (80, 0.1),
    "figure": (330, 1),
    "paired_prints": (80, 1),
    "front_page": (150, 1),
    "report": (180, 4),
}
"""A job's peak megabytes in a process of its own, and its seconds of work, on a few prints."""
UNMEASURED = (1000, 600)
OF_ONE_PRINT = {
    *("enhance_print", "estimate_fields", "extract_minutiae"),
    *("draw_enhanced", "draw_fields", "draw_minutiae"),
    *("synthesise", "analyse", "miseal", "simulate", "pair_correlation", "overview"),
    *("study_posteriors", "signed", "null_print", "view_posterior", "view"),
}
POOLED_MB_A_PRINT, POOLED_SECONDS_A_PRINT = 0.5, 0.02
"""What every other rule is allowed for each print of the cohort."""
WITH_LEADER = {"extract_minutiae": (1600, 3), "null_print": (1600, 3), "null_density": (1600, 30)}
if config["extractor"] == "leader":
    MEASURED |= WITH_LEADER
MEASURED_ITERATIONS = 1_000_000
# Two more Snakemakes start around each step of a cluster job, and the first step may compile.
OVERHEAD_MB, OVERHEAD_SECONDS = 400, 90
MEMORY_MARGIN, TIME_MARGIN = 1.5, 4
ANALYSIS_RULE = snakemake_internals.rule_name(workflow, "analyse")


def usual(rule_name, unmeasured=UNMEASURED):
    """The megabytes and seconds of one of the rule's jobs in this run."""
    is_figure = rule_name.startswith("fig") or rule_name in STUDIES
    megabytes, seconds = MEASURED.get("figure" if is_figure else rule_name, unmeasured)
    if rule_name not in OF_ONE_PRINT:
        megabytes += POOLED_MB_A_PRINT * len(KEYS)
        seconds += POOLED_SECONDS_A_PRINT * len(KEYS)
    elif rule_name in ("miseal", "simulate"):
        seconds *= max(1, (config["iterations"] or 0) / MEASURED_ITERATIONS)
    return megabytes, seconds


def needs(rule_name):
    """The rule's resources, which double with every retry."""
    megabytes, seconds = usual(rule_name)
    return {
        "mem_mb": growing(MEMORY_MARGIN * megabytes + OVERHEAD_MB),
        "runtime": growing((TIME_MARGIN * seconds + OVERHEAD_SECONDS) / 60),
    }


def analysis_group(wildcards):
    """The steps from an image to its analysis share a cluster job, whichever a profile names."""
    return snakemake_internals.profiles_group(workflow, ANALYSIS_RULE, "analysis")


def growing(amount):
    return lambda wildcards, attempt: math.ceil(amount) * 2 ** (attempt - 1)
