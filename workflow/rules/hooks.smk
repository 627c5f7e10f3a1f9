# What happens around the jobs: the guard of users' files, the wait for the roster, the manifest,
# and what the terminal is told. Variants have no hooks of their own, so these serve them too.

import re
from contextlib import suppress

from miseal.workflow.guard import left_over, refuse_to_lose
from miseal.workflow.manifest import begin_run, record_run
from miseal.workflow.runs import owner_of
from miseal.workflow.terminal.ending import PLAN

OUTPUTS = [
    output for rule in workflow.rules if rule.name not in IMPORTERS_RULES for output in rule.output
]


def all_users_files():
    return list(dict.fromkeys(file for run in RUNS for file in run.users_files))


@cache
def guard():
    """Snakemake deletes whatever has the name of a job's output, so first look what is there."""
    for run in RUNS if config["force"] != "yes" else ():
        outputs = [output for output in OUTPUTS if owner_of(RUNS, output) is run]
        with plain_errors():
            refuse_to_lose(run.outdir, outputs, run.keys, all_users_files())
    if warning := left_over(Path(config["outdir"]), PRINTS):
        tell_the_user(warning)


def guard_a_module():
    """Snakemake calls no module's `onstart`, so the input functions call this as jobs are planned."""
    if IMPORTED and IS_USERS_CALL:
        guard()


def awaited_runs(scope):
    return [run for run in (RUNS if scope == "variants" else [RUN]) if run.waits_for_roster]


@cache
def asks_for_variants():
    return any("variant" in target for target in snakemake_internals.targets(workflow))


def wait_for_rosters(run):
    """One checkpoint serves all that is asked for, since a second would disturb running groups."""
    guard_a_module()
    scope = "paper" if run is RUN and not asks_for_variants() else "variants"
    if awaited_runs(scope):
        checkpoints.roster_ready.get(scope=scope)


def record_the_run(succeeded):
    """After a failure, a second error, as from a full disk, would only hide the first."""
    sheets = [Path(config[name] or "").expanduser() for name in ("prints", "select")]
    inputs = [*filter(Path.is_file, sheets), *all_users_files()]
    with plain_errors() if succeeded else suppress(MisealError, OSError):
        record_run(OUT, CHECKOUT, config, inputs, OUTPUTS, succeeded)


@cache
def show_targets():
    print("Usage: ./run [TARGET ...] [--config KEY=VALUE ...]    The default target is paper.")
    for heading, names in TARGETS.items():
        print(f"\n{heading}")
        for name in names:
            print(f"  {name:<25}{snakemake_internals.description_of(getattr(rules, name))}")
    print("\nconfig.yaml lists the settings, and `./run --help` the options of Snakemake.")


def is_reported():
    asked = snakemake_internals.targets(workflow)
    return not asked or bool(asked & {"paper", "studies", "report", REPORT})


PLAN.outdir, PLAN.is_reported = Path(config["outdir"]).absolute(), is_reported
PLAN.seconds_of = lambda rule_name: usual(re.sub(r"^variant\d+_", "", rule_name), (0, 0))[1]


onstart:
    guard()
    snakemake_internals.lift_default_rate_limit(workflow)
    with plain_errors():
        begin_run(OUT, config["force"] == "yes")
