"""Options that several commands share.

The library checks their values and holds the defaults: an option that is not typed is None. Help
must not wait for the library, so it repeats the defaults, and a test compares them.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

from miseal.cli.help import GroupedOption

Decorator = Callable[[Any], Any]
PATH = click.Path(path_type=Path)
FILES, IMAGES, MARKS = "Files", "Reading images", "Your own region and minutiae"
TEMPLATES, MODEL, SAMPLER = (
    "Reading tables and templates of minutiae",
    "The paper's model",
    "Sampler",
)


def option(
    heading: str, flag: str, metavar: str, text: str, usual: str = "", **how: Any
) -> Decorator:
    """`usual` is the default, in words."""
    text += f"  [default: {usual}]" if usual else ""
    return click.option(flag, cls=GroupedOption, heading=heading, metavar=metavar, help=text, **how)


def together(*options: Decorator) -> Decorator:
    def decorate(command: Any) -> Any:
        for each in reversed(options):
            command = each(command)
        return command

    return decorate


def files(required: bool = True) -> Decorator:
    metavar = "FILE_OR_FOLDER..." if required else "[FILE_OR_FOLDER]..."
    return click.argument("files", nargs=-1, required=required, type=PATH, metavar=metavar)


out_folder = option(FILES, "--out", "DIR", "The folder to write to.", type=PATH, required=True)
batch = together(
    option(
        FILES, "--on-unusable", "stop|skip",
        "At a print that cannot be used, stop and write nothing, or name it and go on.", "stop",
        type=click.Choice(["stop", "skip"]),
    ),
    option(
        FILES, "--jobs", "N", "How many cores to use. Results do not depend on it.", "all",
        type=click.IntRange(min=1),
    ),
)  # fmt: skip
image = together(
    option(
        IMAGES, "--dpi", "DPI", "The resolution, in pixels an inch.",
        "from the file and the ridges' spacing", type=float,
    ),
    option(
        IMAGES, "--print", "N|all", "Which print of a slap, card or record, counted from 1.",
        "the clearest",
    ),
    option(IMAGES, "--size", "WxH", "The width and height of raw pixels without a header."),
    option(
        IMAGES, "--extractor", "phase|leader",
        "What finds the minutiae. leader is a neural network, installed separately.", "phase",
    ),
    option(IMAGES, "--polarity", "auto|dark|light", "The tone of the ridges.", "auto"),
    option(
        IMAGES, "--binarised", "auto|yes|no",
        "Whether the ridges are already clean black and white.", "auto",
    ),
)  # fmt: skip
marks = option(
    MARKS, "--minutiae", "PATH",
    "Marked minutiae to use instead of extracted ones: a file, or a folder of <stem>.* files.",
    type=PATH,
)  # fmt: skip
region = together(
    option(
        MARKS, "--roi", "PATH",
        "A mask of the region to analyse, as an image or grid: a file, or a folder of them.",
        "found in the image", type=PATH,
    ),
    option(MARKS, "--roi-inside", "auto|zero|nonzero", "Which of its values is inside.", "auto"),
)  # fmt: skip
template = together(
    option(
        TEMPLATES, "--view", "N", "Which view or finger of a template, counted from 1.", "1",
        type=click.IntRange(min=1),
    ),
    option(
        TEMPLATES, "--minutiae-origin", "auto|top-left|bottom-left",
        "The corner from which a table or .xyt file counts x and y.", "auto",
    ),
    option(
        TEMPLATES, "--angle-unit", "auto|radians|degrees|2-degrees|256ths",
        "The unit of such a file's angles.", "auto",
    ),
    option(
        TEMPLATES, "--angle-sense", "auto|counter-clockwise|clockwise",
        "Which way such a file's angles grow on screen.", "auto",
    ),
    option(
        TEMPLATES, "--image-height", "PIXELS",
        "The image's height, for a file that counts y from the bottom and comes without it.",
        type=int,
    ),
)  # fmt: skip
intensity = together(
    option(
        MODEL, "--kernel", "flat|gaussian",
        "The shape that smooths the intensity: how densely the ridge flow calls for minutiae.",
        "flat",
    ),
    option(
        MODEL, "--smoothing", "PIXELS", "The kernel's standard deviation, at 500 dpi.", "17.5",
        type=float,
    ),
    option(
        MODEL, "--estimator", "local|leave_out",
        "local is the paper's intensity; leave_out ignores the place that it judges.", "local",
    ),
)  # fmt: skip
model = together(
    option(
        MODEL, "--label-prior", "paper|none",
        "The prior on each minutia's label. none gives calibrated probabilities.", "paper",
    ),
    option(
        MODEL, "--radii", "H R",
        "No two necessary minutiae lie within H, and few within R; in pixels at 500 dpi.",
        "1 and 3 ridge spacings", type=(float, float),
    ),
    option(
        MODEL, "--lambda-0", "NUMBER", "The prior mean of random minutiae a pixel, at 500 dpi.",
        "0.0001", type=float,
    ),
    intensity,
    option(
        SAMPLER, "--sampler", "collapsed|auxiliary",
        "Both draw from one posterior. auxiliary is the paper's, slower, and needs R.", "collapsed",
    ),
    option(
        SAMPLER, "--iterations", "N", "The length of the run.",
        "20000 for collapsed, 1000000 for auxiliary", type=int,
    ),
    option(SAMPLER, "--proposal", "tuned|paper", "The steps that auxiliary tries.", "tuned"),
    option(SAMPLER, "--seed", "N", "Equal seeds give equal results.", "0", type=int),
)  # fmt: skip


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
