"""The two forms in which a figure of the paper is saved."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure

from miseal.base.atomic import atomic_path
from miseal.figures.screen import write_reported
from miseal.figures.style import strip_for_manuscript
from miseal.io.figures import write_figure
from miseal.io.latex import escape


def write_paper_figure(figure: Figure, files: Sequence[str]) -> None:
    """Given a PDF, a PNG and the report's JPEG, write the whole figure to each.

    Given a PDF and a .tex file, write it for a manuscript: without statistics, and with its foot,
    which says what it rests on, in the .tex file.
    """
    if Path(files[-1]).suffix != ".tex":
        write_reported(figure, *files)
        return
    pdf, tex = files
    foot = strip_for_manuscript(figure)
    write_figure(figure, pdf)
    with atomic_path(tex) as temporary:
        temporary.write_text(escape(foot) + "\n", encoding="ascii")
