"""Every use of a part of Snakemake that it does not document, each with a fallback.

None of them changes a number. A function takes its fallback where the part is missing, and all do
if the environment variable MISEAL_PLAIN_SNAKEMAKE is set. `workflow` is the object of that name in
a Snakefile.
"""

import inspect
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

PLAIN = "MISEAL_PLAIN_SNAKEMAKE"
LOCKS = Path(".snakemake", "locks")
"""Each `*.lock` in it lists the files of a run, one per line. Without it, `--unlock` is needed."""
THREAD_VARIABLES = (
    *(f"{library}_NUM_THREADS" for library in ("OMP", "GOTO", "OPENBLAS", "MKL", "NUMEXPR")),
    "VECLIB_MAXIMUM_THREADS",
)
TEMPORARY_VARIABLES = ("TMPDIR", "TMP", "TEMPDIR", "TEMP")
_DEFAULT_RATE_LIMIT = (100, 1)
"""Of `--max-jobs-per-timespan`: jobs, and seconds."""
_OWN_SOFTWARE = ("conda_env", "container_img", "env_modules", "shadow_dir")
_RECORDED = ("cpu_time", "io_in", "io_out")

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def _or_else(
    fallback: Callable[..., Any],
) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Call `fallback`, with the same arguments, if Snakemake lacks what the function uses."""

    def decorate(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        @wraps(function)
        def attempt(*arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
            if not os.environ.get(PLAIN):
                with suppress(AttributeError, ImportError, TypeError):
                    return function(*arguments, **named)
            return fallback(*arguments, **named)

        return attempt

    return decorate


def _nothing(*arguments: Any) -> None:
    return None


@_or_else(lambda workflow, folder: not folder.samefile(workflow.basedir))
def is_imported(workflow: Any, folder: Path) -> bool:
    """Whether the Snakefile being read, which lies in `folder`, is a `module` of another."""
    return not workflow.modifier.is_main_snakefile()


@_or_else(lambda workflow, name: name)
def rule_name(workflow: Any, name: str) -> str:
    """The name that a rule of the file being read has after `use rule * from ... as ...`."""
    return str(workflow.modifier.modify_rulename(name))


@_or_else(lambda workflow: "--target-jobs" not in sys.argv)
def is_the_users_call(workflow: Any) -> bool:
    """False where a cluster job or a subprocess reads the workflow again."""
    return bool(workflow.is_main_process)


@_or_else(lambda workflow: _words_after("--config", "-C"))
def typed_settings(workflow: Any) -> Sequence[str]:
    """The words after `--config`, before YAML made numbers or comments of them."""
    return workflow.config_settings.config_args or ()


def _words_after(*options: str) -> list[str]:
    """Those of the command line, up to its next option. Of a repeated option, the last counts."""
    words: list[str] = []
    is_inside = False
    for word in sys.argv[1:]:
        if word.startswith("-"):
            is_inside = word in options
            words = [] if is_inside else words
        elif is_inside:
            words.append(word)
    return words


@_or_else(_nothing)
def configure_jobs_by(workflow: Any, file: Path) -> None:
    """Have cluster jobs read their settings from `file` alone.

    Snakemake would pass them `--config` badly quoted, and files that may be edited as they queue.
    """
    settings = workflow.config_settings
    if hasattr(settings, "config_args") and hasattr(settings, "configfiles"):
        settings.configfiles, settings.config_args = [file], []


@_or_else(lambda workflow: _words_that_name_targets(workflow))
def targets(workflow: Any) -> set[str]:
    """The rules and files that the command line asks for. Only an input function can know."""
    return {str(target) for target in workflow.dag_settings.targets}


def _words_that_name_targets(workflow: Any) -> set[str]:
    outputs = [output for rule in workflow.rules for output in rule.output]
    names = {rule.name for rule in workflow.rules}
    return {word for word in sys.argv[1:] if word in names or any(o.match(word) for o in outputs)}


@_or_else(lambda workflow, rule, name: name)
def profiles_group(workflow: Any, rule: str, name: str) -> str | None:
    """The group that a profile gives the rule, or else `name` if the profile sizes that group.

    Only a rule's function can know. The fallback is harmless, since a local run ignores groups.
    """
    settings = workflow.group_settings
    return settings.overwrite_groups.get(rule, name if name in settings.group_components else None)


@_or_else(_nothing)
def cluster_group(workflow: Any, name: str, size: int) -> str | None:
    """A group of `size` jobs, unless the profile sizes it; none if the profile sizes no group."""
    if not (sizes := workflow.group_settings.group_components):
        return None
    workflow.group_settings.group_components = {name: size, **sizes}
    return name


@_or_else(_nothing)
def describe_rule(declared: Any, text: str) -> None:
    """Give `rules.<name>` the docstring that `--list` shows, which cannot be an expression."""
    declared.rule.docstring = text


@_or_else(lambda declared: "")
def description_of(declared: Any) -> str:
    """The docstring of `rules.<name>`."""
    return str(declared.rule.docstring or "")


@_or_else(_nothing)
def lift_default_rate_limit(workflow: Any) -> None:
    """Start local jobs without Snakemake's default limit on jobs per second. Only `onstart` can.

    Under a limit, each finished job leaves a timer that wakes the scheduler once a second. After
    some hundreds of jobs, the scheduler keeps a whole core busy. A limit that the user chose stays.
    """
    limit = workflow.scheduler.job_rate_limiter
    if workflow.local_exec and (limit.max_jobs, limit.timespan) == _DEFAULT_RATE_LIMIT:
        workflow.scheduler.job_rate_limiter = None


@_or_else(lambda workers: False)
def run_scripts_in(workers: Any) -> bool:
    """Have `worker_pool.Workers` run Python scripts, and say whether this Snakemake allows it.

    A job with its own software or folder still gets a process of its own. A shell prefix could do
    this too, but the benchmark would then measure a go-between.
    """
    from snakemake.benchmark import BenchmarkRecord, benchmarked
    from snakemake.script import PythonScript

    in_a_new_process = PythonScript.execute_script
    if (
        list(inspect.signature(in_a_new_process).parameters) != ["self", "fname", "edit"]
        or list(inspect.signature(benchmarked).parameters)[:2] != ["pid", "benchmark_record"]
        or not all(hasattr(BenchmarkRecord(), name) for name in _RECORDED)
    ):
        return False

    def execute_script(job: Any, fname: str, edit: bool = False) -> None:
        if edit or (environment := _workers_environment(job)) is None:
            in_a_new_process(job, fname, edit)
            return
        with workers.one(environment) as worker, _benchmarked(worker.process, job.bench_record):
            worker.run(fname)

    PythonScript.execute_script = execute_script  # type: ignore[method-assign, assignment]
    return True


@_or_else(_nothing)
def _workers_environment(job: Any) -> dict[str, str] | None:
    """The variables that Snakemake would set for the job, or None if no worker may run it."""
    if any(getattr(job, name) for name in _OWN_SOFTWARE) or not hasattr(job, "bench_record"):
        return None
    environment = os.environ | dict.fromkeys(THREAD_VARIABLES, str(job.threads))
    if temporary := job.resources.get("tmpdir"):
        environment |= dict.fromkeys(TEMPORARY_VARIABLES, temporary)
    return environment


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
