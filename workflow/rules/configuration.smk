# Check the configuration, choose OUT, the folder of all results, and prepare the run.

import gc
from contextlib import contextmanager

from snakemake.exceptions import WorkflowError

from miseal.base.errors import MisealError
from miseal.cohorts.loading import key_of
from miseal.workflow.config import (
    checked_config,
    cohort_name,
    frozen_config,
    results_folder,
    with_defaults,
)
from miseal.workflow.links import plain_folder
from miseal.workflow.recovery import take_over
from miseal.workflow.settings import DEFAULTS
from miseal.workflow.terminal.failures import without_frames
from miseal.workflow.worker_pool import Workers, can_be_shared

# A large plan is millions of lasting objects, which the collector would go over again and again.
gc.set_threshold(1_000_000)

IMPORTED = snakemake_internals.is_imported(workflow, CHECKOUT)
IS_USERS_CALL = snakemake_internals.is_the_users_call(workflow)
IMPORTERS_RULES = {rule.name for rule in workflow.rules}
RUNS = []
"""This run, and then its variants."""

if IMPORTED:
    # A module reads no `configfile`. This is a copy, which leaves the importer's settings alone.
    config = with_defaults(config, CHECKOUT / "config.yaml")
else:
    logger.addFilter(without_frames)


@contextmanager
def plain_errors(opening=""):
    """Snakemake shows its own errors without a traceback."""
    try:
        yield
    except MisealError as error:
        raise WorkflowError(f"{opening}{error}") from None


def tell_the_user(text):
    logger.info(text, extra={"is_for_the_user": True})


with plain_errors():
    ARGUMENTS = () if IMPORTED else snakemake_internals.typed_settings(workflow)
    config.update(DEFAULTS | checked_config(config, arguments=ARGUMENTS))
    usual_name = key_of(cohort_name(config["prints"]))
    config["outdir"] = str(results_folder(config["outdir"], usual_name, CHECKOUT))
    OUT = plain_folder(Path(config["outdir"]))

    if IS_USERS_CALL and take_over(OUT):
        tell_the_user("The last run was killed. Its lock is removed, and this run carries on.")
    if IS_USERS_CALL and not IMPORTED:
        snakemake_internals.configure_jobs_by(workflow, frozen_config(config))
        if can_be_shared():
            snakemake_internals.run_scripts_in(Workers())
