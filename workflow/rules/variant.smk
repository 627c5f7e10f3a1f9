# The Snakefile of one variant: the paper's rules, with its settings and in its folder.

from pathlib import Path

from miseal.workflow import snakemake_internals

# What the main workflow has set up in configuration.smk and hooks.smk.
MAIN = config.pop("main")
CHECKOUT, IS_USERS_CALL, RUNS = MAIN.checkout, MAIN.is_users_call, MAIN.runs
guard_a_module, wait_for_rosters = MAIN.guard_a_module, MAIN.wait_for_rosters
plain_errors = MAIN.plain_errors
OUT = Path(config["outdir"])


include: "common.smk"
include: "cohort.smk"
include: "input_functions.smk"
include: "resources.smk"
include: "paper/01_prints.smk"
include: "paper/02_enhancement.smk"
include: "paper/03_fields.smk"
include: "paper/04_minutiae.smk"
include: "paper/05_regression.smk"
include: "paper/06_pair_correlation.smk"
include: "paper/07_simulation.smk"
include: "paper/08_miseal.smk"
include: "paper/09_twins.smk"
include: "paper/10_figures.smk"
include: "paper/11_control.smk"
include: "paper/12_comparison.smk"
include: "studies/signed_model.smk"
