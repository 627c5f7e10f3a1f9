# What each rule asks of a cluster.

import math
import os

# Snakemake holds BLAS and OpenMP, and so R, to a job's one thread, but does not know of numba.
os.environ.update(NUMBA_NUM_THREADS="1")

MEASURED = {
    "synthesise": (240, 2),
    "analyse": (240, 2),
    "miseal": (510, 15),
    "simulate": (510, 15),
    "pair_correlation": (560, 15),
    "overview": (150, 2),
    "study_posteriors": (400, 6),
    "annular_sectors": (190, 1),
    "reasons": (100, 1),
    "twin_test": (250, 10),
    "roster": (80, 1, 0.01, 0.001),
    "regression": (210, 2, 0.05, 0.05),
    "fits": (130, 1, 0.02, 0.05),
    "label_dependence": (160, 2, 0.1, 0.2),
    "score_simulations": (150, 1, 0.02, 0.05),
    "pool_pair_correlation": (100, 1, 0.1, 0.02),
    "twin_pairs": (150, 1, 0.5, 0.2),
    "comparison": (170, 1, 0.1, 0.01),
    "figure": (310, 4, 0.1, 0.05),
    "front_page": (80, 1, 0.02, 0.002),
    "report": (180, 3, 0.3, 0.05),
}
"""A job's peak megabytes and seconds, then for a pooled step what each print adds to them."""
UNMEASURED = (1000, 600, 1, 1)
# Snakemake runs twice inside a cluster job, and the first job of a kind compiles.
OVERHEAD_MB, OVERHEAD_SECONDS = 500, 60
MEMORY_MARGIN, TIME_MARGIN = 1.5, 4


def needs(rule_name):
    """The rule's resources, which double with every retry."""
    measured = MEASURED.get("figure" if rule_name.startswith("fig") else rule_name, UNMEASURED)
    megabytes, seconds, megabytes_a_print, seconds_a_print = (*measured, 0, 0)[:4]
    megabytes = MEMORY_MARGIN * (megabytes + megabytes_a_print * len(KEYS)) + OVERHEAD_MB
    seconds = TIME_MARGIN * (seconds + seconds_a_print * len(KEYS)) + OVERHEAD_SECONDS
    return {"mem_mb": growing(megabytes), "runtime": growing(seconds / 60)}


def growing(amount):
    # A dry run has no second attempt, and Snakemake plans faster with numbers than with functions.
    if workflow.output_settings.dryrun:
        return math.ceil(amount)
    return lambda wildcards, attempt: math.ceil(amount) * 2 ** (attempt - 1)
