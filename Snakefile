# Characteristic and Necessary Minutiae in Fingerprints (arXiv 2009.07910).

from pathlib import Path

from snakemake.utils import min_version

from miseal.workflow import snakemake_internals
from miseal.workflow.config import with_defaults

min_version("9.27")

CHECKOUT = Path(str(workflow.current_basedir))
IMPORTED = snakemake_internals.is_imported(workflow)

if IMPORTED:
    # A copy, which leaves the importer's own settings as they are.
    config = with_defaults(config, CHECKOUT / "config.yaml")
else:

    configfile: CHECKOUT / "config.yaml"


include: "workflow/rules/common.smk"
include: "workflow/rules/cohort.smk"
include: "workflow/rules/resources.smk"
include: "workflow/rules/prints.smk"
include: "workflow/rules/separate.smk"
include: "workflow/rules/view_inputs.smk"
include: "workflow/rules/views.smk"
include: "workflow/rules/regression.smk"
include: "workflow/rules/pair_correlation.smk"
include: "workflow/rules/simulation.smk"
include: "workflow/rules/twins.smk"
include: "workflow/rules/steps.smk"
include: "workflow/rules/study_inputs.smk"
include: "workflow/rules/null_cohort.smk"
include: "workflow/rules/studies_model.smk"
include: "workflow/rules/studies_pairs.smk"
include: "workflow/rules/studies_signed.smk"
include: "workflow/rules/studies_weight.smk"
include: "workflow/rules/comparison.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/contents.smk"
include: "workflow/rules/report.smk"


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
