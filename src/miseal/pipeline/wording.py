"""A result in words, for the terminal, a notebook and the overview."""

from typing import Any


def headline(summary: dict[str, Any]) -> str:
    """The outcome in one line."""
    count = summary["n_random"]
    name = f"{summary['name']}: " if "name" in summary else ""
    return (
        f"{name}{count['mean']:.1f} of {summary['n_used']} points in the window are random "
        f"(90% interval {count['q05']:.0f} to {count['q95']:.0f})"
    )
