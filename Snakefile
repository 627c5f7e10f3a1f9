# Characteristic and Necessary Minutiae in Fingerprints (arXiv 2009.07910).

import sys
from pathlib import Path

from snakemake.utils import min_version

min_version("9.21")

CHECKOUT = Path(str(workflow.current_basedir))

try:
    from miseal.workflow import snakemake_internals
except ImportError:
    sys.exit(
        f"Error: this Snakemake lacks miseal. Call {CHECKOUT / 'run'} instead, which sets all up, "
        f"or install it: {sys.executable} -m pip install -e '{CHECKOUT}[workflow]'"
    )


configfile: CHECKOUT / "config.yaml"


include: "workflow/rules/configuration.smk"
include: "workflow/rules/common.smk"
include: "workflow/rules/cohort.smk"
include: "workflow/rules/input_functions.smk"
include: "workflow/rules/resources.smk"
include: "workflow/rules/report_inputs.smk"
# The paper, stage by stage.
include: "workflow/rules/paper/01_prints.smk"
include: "workflow/rules/paper/02_enhancement.smk"
include: "workflow/rules/paper/03_fields.smk"
include: "workflow/rules/paper/04_minutiae.smk"
include: "workflow/rules/paper/05_regression.smk"
include: "workflow/rules/paper/06_pair_correlation.smk"
include: "workflow/rules/paper/07_simulation.smk"
include: "workflow/rules/paper/08_miseal.smk"
include: "workflow/rules/paper/09_twins.smk"
include: "workflow/rules/paper/10_figures.smk"
include: "workflow/rules/paper/11_control.smk"
include: "workflow/rules/paper/12_comparison.smk"
include: "workflow/rules/paper/13_report.smk"
include: "workflow/rules/paper/14_latex.smk"
include: "workflow/rules/manifest.smk"
# What this project adds.
include: "workflow/rules/view_inputs.smk"
include: "workflow/rules/views.smk"
include: "workflow/rules/studies/signed_model.smk"
include: "workflow/rules/studies/steps.smk"
include: "workflow/rules/studies/inputs.smk"
include: "workflow/rules/studies/model.smk"
include: "workflow/rules/studies/pairs.smk"
include: "workflow/rules/studies/signed.smk"
include: "workflow/rules/studies/weight.smk"
include: "workflow/rules/studies/ridges.smk"
include: "workflow/rules/studies/fit.smk"
include: "workflow/rules/variants.smk"
include: "workflow/rules/checkpoint.smk"


rule paper:
    """Every figure, table and quoted number of the paper, and the report."""
    input:
        paper_results,
        table("cohort_share"),
        REPORT,


rule separate:
    """Each print's labels, summary, posterior and overview."""
    input:
        each_answer(SEPARATED, OVERVIEW),
        table("prints"),
        table("cohort_share"),


rule studies:
    """The controls and sensitivity studies, and the report."""
    input:
        study_results,
        REPORT,


include: "workflow/rules/help.smk"
# Last, since it looks at the outputs of all rules.
include: "workflow/rules/hooks.smk"
