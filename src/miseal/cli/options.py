"""Options that several commands share.

An option that is not typed is None, which leaves the library its default.
"""

import os
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import click

from miseal.base import settings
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


def declared(
    heading: str,
    *names: str,
    prefix: str = "",
    among: Mapping[str, settings.Setting] = settings.SETTINGS,
) -> Decorator:
    """The options of settings, whose values are checked as they are anywhere else."""
    chosen = {f"{prefix}_{name}".lstrip("_"): among[name] for name in names}

    def check(context: click.Context, flag: click.Parameter, value: str | None) -> Any:
        return None if value is None else settings.checked(str(flag.name), value, chosen)

    def of(name: str, one: settings.Setting) -> Decorator:
        metavar = one.metavar or {int: "N", float: "NUMBER"}.get(one.kind, one.kind)  # type: ignore
        usual = one.usual if one.default is None else str(one.default)
        flag = f"--{name.replace('_', '-')}"
        return option(heading, flag, str(metavar), one.help, usual, callback=check)

    return together(*(of(name, one) for name, one in chosen.items()))


def together(*options: Decorator) -> Decorator:
    def decorate(command: Any) -> Any:
        for each in reversed(options):
            command = each(command)
        return command

    return decorate


def files(required: bool = True) -> Decorator:
    metavar = "FILE_OR_FOLDER..." if required else "[FILE_OR_FOLDER]..."
    return click.argument("files", nargs=-1, required=required, type=PATH, metavar=metavar)


force = option(
    FILES, "--force", "", "Replace any file in the way, even an input, and keep no .old copy.",
    is_flag=True,
)  # fmt: skip
out_folder = together(
    option(FILES, "--out", "DIR", "The folder to write to.", type=PATH, required=True), force
)
jobs = option(
    FILES, "--jobs", "N", "How many cores to use. Results do not depend on it.", "all",
    type=click.IntRange(min=1),
)  # fmt: skip
batch = together(declared(FILES, "on_unusable"), jobs)
image = declared(IMAGES, *settings.IMAGES)
marks = option(
    MARKS, "--minutiae", "PATH",
    "Your own minutiae, in place of extracted ones: a file, or a folder with a file named after "
    "each image.",
    type=PATH,
)  # fmt: skip
region = together(
    option(
        MARKS, "--roi", "PATH",
        "A mask of the region to analyse: a file, or a folder with a file named after each image.",
        "found in the image", type=PATH,
    ),
    declared(MARKS, *settings.REGIONS),
)  # fmt: skip
template = declared(TEMPLATES, *settings.TEMPLATES)
intensity = declared(MODEL, *settings.INTENSITY)
model = together(
    declared(MODEL, "label_prior", "lambda_0"),
    option(
        MODEL, "--radii", "H R",
        "No two necessary minutiae lie closer than H, and few closer than R, in pixels at 500 dpi.",
        "1 and 3 ridge spacings", type=(float, float),
    ),
    intensity,
    declared(SAMPLER, "sampler", "iterations", "proposal", "seed"),
)  # fmt: skip


def require_distinct_stems(files: Sequence[Path]) -> None:
    """Outputs are named by stem, so two files of one stem could not be told apart."""
    for stem, count in Counter(file.stem for file in files).items():
        if count > 1:
            twins = " and ".join(str(file) for file in files if file.stem == stem)
            raise click.UsageError(f"{twins} share the name {stem!r}: rename one.")


def protect_inputs(inputs: Sequence[Path | None], outputs: Sequence[Path]) -> None:
    """Refuse to write over a file that is being read."""
    written = {os.path.realpath(file) for file in outputs}
    for file in inputs:
        if file is not None and os.path.realpath(file) in written:
            raise click.UsageError(f"{file} would be overwritten: choose another --out.")
