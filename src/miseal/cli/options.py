"""Options that several commands share. The library checks their values and holds the defaults."""

from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

Decorator = Callable[[Any], Any]
PATH = click.Path(path_type=Path)


def _together(*options: Decorator) -> Decorator:
    def decorate(command: Any) -> Any:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


out_folder = click.option("--out", type=PATH, required=True, metavar="DIR", help="Where to write.")
image = _together(
    click.option("--dpi", type=float, help="Resolution, instead of the file's tag or 500."),
    click.option("--polarity", metavar="auto|dark|light", help="The ridges' tone."),
    click.option("--binarised", metavar="auto|yes|no", help="Whether the ridges are final."),
)
region = _together(
    click.option("--roi", type=PATH, help="The region of interest, as an image or CSV."),
    click.option("--roi-inside", metavar="auto|zero|nonzero", help="Which value is inside."),
)
intensity = _together(
    click.option("--kernel", metavar="flat|gaussian", help="The kernel that smooths mu."),
    click.option("--smoothing", type=float, help="Its standard deviation, in pixels at 500 dpi."),
    click.option("--estimator", metavar="local|leave_out", help="How mu is estimated."),
)
template = _together(
    click.option("--minutiae-origin", metavar="auto|top-left|bottom-left", help="Of a table."),
    click.option("--angle-unit", metavar="auto|radians|degrees|2-degrees|256ths", help="Likewise."),
    click.option("--angle-sense", metavar="auto|counter-clockwise|clockwise", help="Likewise."),
    click.option("--image-height", type=int, help="Turns a bottom-left origin without an image."),
)


def require_distinct_stems(files: Sequence[Path]) -> None:
    """Outputs are named by stem, so two files of one stem could not be told apart."""
    for stem, count in Counter(file.stem for file in files).items():
        if count > 1:
            twins = " and ".join(str(file) for file in files if file.stem == stem)
            raise click.UsageError(f"{twins} share the name {stem!r}: rename one.")


def protect_inputs(inputs: Sequence[Path | None], outputs: Sequence[Path]) -> None:
    """Refuse to write over a file that is being read."""
    written = {file.resolve() for file in outputs}
    for file in inputs:
        if file is not None and file.resolve() in written:
            raise click.UsageError(f"{file} would be overwritten: choose another --out.")
