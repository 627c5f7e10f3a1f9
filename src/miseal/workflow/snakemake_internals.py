"""Every use of a part of Snakemake that it does not document.

tests/workflow/test_snakemake_internals.py fails when one changes, and pyproject.toml bounds the
version. `workflow` is the object of that name in a Snakefile.
"""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

LOCKS = Path(".snakemake", "locks")
"""Each `*.lock` in it lists the files of a run, one a line."""
THREAD_VARIABLES = (
    *(f"{library}_NUM_THREADS" for library in ("OMP", "GOTO", "OPENBLAS", "MKL", "NUMEXPR")),
    "VECLIB_MAXIMUM_THREADS",
)
TEMPORARY_VARIABLES = ("TMPDIR", "TMP", "TEMPDIR", "TEMP")


def is_imported(workflow: Any) -> bool:
    """Whether the file being read is part of a `module` of another workflow."""
    return not workflow.modifier.is_main_snakefile()


def rule_name(workflow: Any, name: str) -> str:
    """The name that a rule of the file being read has after `use rule * from ... as ...`."""
    return str(workflow.modifier.modify_rulename(name))


def is_the_users_call(workflow: Any) -> bool:
    """False where a cluster job or a subprocess reads the workflow again."""
    return bool(workflow.is_main_process)


def typed_settings(workflow: Any) -> Sequence[str]:
    """The words after `--config`, before YAML made numbers or comments of them."""
    return workflow.config_settings.config_args or ()


def configure_jobs_by(workflow: Any, file: Path) -> None:
    """Have cluster jobs read their settings from `file` alone.

    Snakemake would pass them `--config` badly quoted, and files that may be edited as they queue.
    """
    workflow.config_settings.config_args = []
    workflow.config_settings.configfiles = [file]


def targets(workflow: Any) -> set[str]:
    """The rules and files that the command line asks for. Only an input function can know."""
    return {str(target) for target in workflow.dag_settings.targets}


def before_planning(workflow: Any, action: Callable[[], None]) -> None:
    """The next three need this, or a rule's function: a profile's groups come after the reading."""
    execute = workflow.execute

    def act_and_execute(*arguments: Any, **named: Any) -> Any:
        action()
        return execute(*arguments, **named)

    workflow.execute = act_and_execute


def sized_groups(workflow: Any) -> dict[str, int]:
    """The groups that `--group-components` names, as a cluster's profile does, and their sizes."""
    return dict(workflow.group_settings.group_components)


def cluster_group(workflow: Any, name: str, size: int) -> str | None:
    """A group of `size` jobs, unless the profile sizes it; none if the profile sizes no group."""
    if not (sizes := workflow.group_settings.group_components):
        return None
    workflow.group_settings.group_components = {name: size, **sizes}
    return name


def take_group(workflow: Any, *rules: str) -> str | None:
    """The group that the profile gives these rules, whose own `group:` decides from now on."""
    groups = dict(workflow.group_settings.overwrite_groups)
    taken = [groups.pop(rule, None) for rule in rules]
    workflow.group_settings.overwrite_groups = groups
    return next(filter(None, taken), None)


def regroup_afresh() -> None:
    """Have Snakemake forget its groups when it forms them anew, as it does after a checkpoint.

    It would merge the old with the new, run their members twice, and then stall.
    """
    from snakemake.dag import DAG

    regroup = DAG.update_groups

    def update_groups(dag: Any) -> None:
        dag.group_job_factory.cache.clear()
        regroup(dag)

    DAG.update_groups = update_groups  # type: ignore[method-assign, assignment]


def describe_rule(declared: Any, text: str) -> None:
    """Give `rules.<name>` the docstring that `--list` shows, which cannot be an expression."""
    declared.rule.docstring = text


def run_scripts_in(workers: Any) -> None:
    """Have `workers.Workers` run Python scripts, unless a job has its own software or folder.

    A shell prefix could do it too, but the benchmark would then measure a go-between.
    """
    from snakemake.script import PythonScript

    in_a_new_process = PythonScript.execute_script

    def execute_script(job: Any, fname: str, edit: bool = False) -> None:
        if job.conda_env or job.container_img or job.env_modules or job.shadow_dir:
            in_a_new_process(job, fname, edit)
            return
        environment = os.environ | dict.fromkeys(THREAD_VARIABLES, str(job.threads))
        if temporary := job.resources.get("tmpdir"):
            environment |= dict.fromkeys(TEMPORARY_VARIABLES, temporary)
        with workers.one(environment) as worker, _benchmarked(worker.process, job.bench_record):
            worker.run(fname)

    PythonScript.execute_script = execute_script  # type: ignore[method-assign, assignment]


@contextmanager
def _benchmarked(process: Any, record: Any) -> Iterator[None]:
    """Fill in a job's benchmark, less the time and traffic of the process's earlier jobs."""
    import psutil
    from snakemake.benchmark import benchmarked

    if record is None:
        yield
        return
    seconds = sum(process.cpu_times()[:4])
    with benchmarked(process.pid, record):
        read, written = record.io_in, record.io_out
        yield
    with suppress(psutil.Error):
        record.cpu_time = sum(process.cpu_times()[:4]) - seconds
    if read is not None and record.io_in is not None:
        record.io_in, record.io_out = record.io_in - read, record.io_out - written


def demote_checkpoint(checkpoint: Any) -> None:
    """Make a plain rule of `rules.<name>`, for a run in which nothing waits for what it finds.

    After a checkpoint Snakemake forms its groups anew, and may submit running members again.
    """
    checkpoint.rule.is_checkpoint = False
