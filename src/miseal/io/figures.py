"""Figures as PDF and PNG files."""

from pathlib import Path
from typing import TYPE_CHECKING

from miseal.base.atomic import atomic_path

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def write_figure(figure: "Figure", *paths: Path | str, quickly: bool = False) -> None:
    """Write the figure to each path, in the format that its suffix names.

    A PNG that is written `quickly` is compressed less.
    """
    from matplotlib import rc_context

    for path in map(Path, paths):
        # Journals want embedded TrueType fonts; without a date, equal figures are equal files.
        undated = {"CreationDate": None} if path.suffix == ".pdf" else None
        hurry = {"pil_kwargs": {"compress_level": 1}} if quickly and path.suffix == ".png" else {}
        with rc_context({"pdf.fonttype": 42}), atomic_path(path) as temporary:
            figure.savefig(temporary, dpi=figure.dpi, metadata=undated, **hurry)
        if len(paths) > 1:
            # Solving the layout takes a whole drawing, and once is enough.
            figure.set_layout_engine("none")
