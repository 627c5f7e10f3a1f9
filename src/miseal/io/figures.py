"""Figures as PDF and PNG files."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from miseal.base.atomic import atomic_path

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SETTINGS: dict[Any, Any] = {
    "pdf.fonttype": 42,
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,
}


def write_figure(figure: "Figure", *paths: Path | str, quickly: bool = False) -> None:
    """Write the figure to each path, in the format that its suffix names.

    A PNG that is written `quickly` is compressed less.
    """
    from matplotlib import rc_context
    from matplotlib.layout_engine import PlaceHolderLayoutEngine
    from matplotlib.transforms import Bbox

    for index, path in enumerate(map(Path, paths)):
        # Journals want embedded TrueType fonts; without a date, equal figures are equal files.
        undated = {"CreationDate": None} if path.suffix == ".pdf" else None
        hurry: dict[str, Any] = {}
        if quickly and path.suffix == ".png":
            hurry["pil_kwargs"] = {"compress_level": 1}
        with rc_context(_SETTINGS), atomic_path(path) as temporary:
            # Any engine, even one that is switched off, costs a whole extra drawing.
            if index or isinstance(figure.get_layout_engine(), PlaceHolderLayoutEngine):
                figure.set_layout_engine(None)
            figure.savefig(temporary, dpi=figure.dpi, metadata=undated, **hurry)
        # The layout's last digits vary from run to run, which can move a line by a pixel.
        for axes in figure.axes if index + 1 < len(paths) else ():
            axes.set_position(Bbox(axes.get_position(original=True).get_points().round(9)))
