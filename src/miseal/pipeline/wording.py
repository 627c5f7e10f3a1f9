"""A result in words, for the terminal, a notebook and the overview."""

from typing import Any

Summary = dict[str, Any]


def headline(summary: Summary) -> str:
    """The outcome in one line: the signed model's, if there is one."""
    name = f"{summary['name']}: " if "name" in summary else ""
    return name + (signed_line(summary) or paper_line(summary)).removesuffix(".")


def answer_lines(summary: Summary) -> list[str]:
    """What a command prints: a sentence for each model that gave an answer."""
    signed, paper = signed_line(summary), paper_line(summary)
    if signed and paper:
        paper = f"By the paper's model, {paper}"
    return [line for line in (signed, paper) if line]


def signed_line(summary: Summary) -> str:
    if not (signed := summary.get("signed")):
        return ""
    if not (share := signed["share_random"]):
        return f"Too few minutiae ({signed['n_used']}) to say what share is random."
    return (
        f"{share['mean']:.0%} of the {signed['n_used']} minutiae are random (90% interval "
        f"{share['q05']:.0%} to {share['q95']:.0%}), and the ridge flow forces the rest."
    )


def paper_line(summary: Summary) -> str:
    if not (count := summary.get("n_random")):
        return ""
    return (
        f"{count['mean']:.1f} of the {summary['n_used']} points in the window are random (90% "
        f"interval {count['q05']:.0f} to {count['q95']:.0f}; label prior {summary['label_prior']})."
    )


def summary_row(summary: Summary) -> dict[str, Any]:
    """A print's row in a table of many. What a model did not give is None."""
    signed, paper = summary.get("signed") or {}, summary.get("n_random") or {}
    share = signed.get("share_random") or {}
    return {
        "minutiae": summary["n_points"],
        "share_random": share.get("mean"),
        "share_random_q05": share.get("q05"),
        "share_random_q95": share.get("q95"),
        "in_window": summary.get("n_used"),
        "n_random_paper": paper.get("mean"),
        "n_random_paper_q05": paper.get("q05"),
        "n_random_paper_q95": paper.get("q95"),
        "label_prior": summary.get("label_prior"),
        "dpi": summary.get("dpi"),
        "extractor": summary.get("extractor"),
        "basis": summary.get("basis"),
        "warnings": " ".join(summary["warnings"]),
    }
