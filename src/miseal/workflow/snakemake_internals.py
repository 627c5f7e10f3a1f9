"""Every use of a part of Snakemake that it does not document.

tests/workflow/test_snakemake_internals.py fails when one changes, and pyproject.toml bounds the
version. `workflow` is the object of that name in a Snakefile.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

LOCKS = Path(".snakemake", "locks")
"""Each `*.lock` in it lists the files of a run, one a line."""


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
