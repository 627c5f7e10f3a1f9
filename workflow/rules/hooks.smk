# What happens before and after the jobs: the guard of users' files, and the manifest.

from contextlib import suppress

from miseal.workflow.guard import left_over, refuse_to_lose
from miseal.workflow.manifest import begin_run, record_run

OUTPUTS = [
    output for rule in workflow.rules if rule.name not in IMPORTERS_RULES for output in rule.output
]


@cache
def guard():
    """Snakemake deletes whatever has the name of a job's output, so first look what is there."""
    if config["force"] != "yes":
        with plain_errors():
            refuse_to_lose(OUT, OUTPUTS, PRINTS, USERS_FILES)
    if warning := left_over(Path(config["outdir"]), PRINTS):
        tell_the_user(warning)


def guard_a_module():
    """Snakemake calls no module's `onstart`, so the input functions call this as jobs are planned."""
    if IMPORTED and IS_USERS_CALL:
        guard()


def record_the_run(succeeded):
    """After a failure, a second error, as from a full disk, would only hide the first."""
    sheets = [Path(config[name] or "").expanduser() for name in ("prints", "select")]
    inputs = [*filter(Path.is_file, sheets), *USERS_FILES]
    with plain_errors() if succeeded else suppress(MisealError, OSError):
        record_run(OUT, CHECKOUT, config, inputs, OUTPUTS, succeeded)


onstart:
    guard()
    with plain_errors():
        begin_run(OUT, config["force"] == "yes")
