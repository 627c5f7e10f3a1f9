"""Which steps share a cluster's jobs, where a profile alone would make a group wait for itself."""

from typing import Any

from miseal.workflow import snakemake_internals as inner


def analysis_groups(workflow: Any) -> dict[str, str | None]:
    """The groups that analyse the `cohort` and the `others`. It is filled in as planning starts.

    The others wait for the roster and the regression, which wait for the cohort. Copies of the
    first release's profile put all prints in one group, and the regression among the figures.
    """
    groups: dict[str, str | None] = {"cohort": None, "others": None}
    regression, *analysis = (
        inner.rule_name(workflow, name) for name in ("regression", "analyse", "synthesise")
    )

    def divide() -> None:
        inner.regroup_afresh()
        inner.take_group(workflow, regression)
        sizes = inner.sized_groups(workflow)
        if group := inner.take_group(workflow, *analysis) or ("analysis" in sizes and "analysis"):
            others = inner.cluster_group(workflow, f"other_{group}", sizes.get(group, 1))
            groups.update(cohort=group, others=others)

    inner.before_planning(workflow, divide)
    return groups
