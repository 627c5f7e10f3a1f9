"""Each setting of the commands, Python and the workflow, declared once. Help imports this."""

import difflib
import math
import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, fields
from numbers import Integral, Real
from typing import Any

from miseal.base.errors import InputError, shown


@dataclass(frozen=True)
class Setting:
    """`kind` is int, float, str, or the words to choose from, as in "yes|no"."""

    kind: type | str
    default: Any
    help: str
    least: float = -math.inf
    above: float = -math.inf
    most: float = math.inf
    form: tuple[str, str] = (r"[\s\S]+", "some text")
    """For text, a regular expression, and the same in words."""
    metavar: str = ""
    usual: str = ""
    """What happens where the default is None."""

    @property
    def expected(self) -> str:
        if isinstance(self.kind, str):
            return self.kind.replace("|", " or ")
        if self.kind is str:
            return self.form[1]
        limits = {"from": self.least, "above": self.above, "up to": self.most}
        words = [f"{word} {limit:,.15g}" for word, limit in limits.items() if math.isfinite(limit)]
        return " ".join(["a whole number" if self.kind is int else "a number", *words])

    def read(self, value: Any) -> Any:
        """The value in its own type, or None if it is not allowed. Any value may come as text."""
        if isinstance(self.kind, str):
            word = str(value).strip().lower() if isinstance(value, str | bool) else ""
            word = {"true": "yes", "false": "no"}.get(word, word)
            return word if word in self.kind.split("|") else None
        if isinstance(value, bool) or not isinstance(value, str | Real):
            return None
        if self.kind is str:
            text = str(value).strip().lower() if self.form == _COUNT else str(value)
            return text if re.fullmatch(self.form[0], text) else None
        with suppress(ValueError, OverflowError):
            whole = isinstance(value, Integral) or str(value).isdigit()
            number = int(str(value)) if whole else float(value)
            fits = self.least <= number <= self.most and self.above < number < math.inf
            if fits and (self.kind is float or number == int(number)):
                return number if isinstance(value, int) else self.kind(number)
        return None


_COUNT = (r"\s*([Aa][Ll][Ll]|[1-9][0-9]{0,8})\s*", "a number from 1, or all")
_SIDE = r"\s*[1-9][0-9]{0,5}\s*"
# A prior with this shape has a spread of 0.1% of its mean, which is as good as a fixed value.
_SHAPE: dict[str, Any] = {"above": 0, "most": 1e6}

# fmt: off
IMAGES = {
    "dpi": Setting(
        float, None, "The resolution, in pixels per inch.", least=50, most=10_000, metavar="DPI",
        usual="from the file and the ridges' spacing"),
    "print": Setting(
        str, None,
        "Which print to take from a file that shows several, counted from 1.", usual="the clearest",
        form=_COUNT, metavar="N|all"),
    "size": Setting(
        str, None,
        "The width and height of an image that is raw pixels, without a header.", metavar="WxH",
        form=(f"{_SIDE}[xX\N{MULTIPLICATION SIGN}*,]{_SIDE}", "width x height, such as 256x360")),
    "extractor": Setting(
        "phase|leader", "phase",
        "What finds the minutiae: phase is miseal's own extractor, and leader is a neural network, "
        "installed separately."),
    "polarity": Setting(
        "auto|dark|light", "auto",
        "Whether the ridges are dark on a light ground, or light on a dark one."),
    "binarised": Setting(
        "auto|yes|no", "auto", "Whether the ridges are already clean black and white."),
}
REGIONS = {
    "roi_inside": Setting(
        "auto|zero|nonzero", "auto",
        "Which of a mask's two values marks the region."),
}
TEMPLATES = {
    "view": Setting(
        int, 1,
        "Which set of minutiae (a view or a finger) to take from a template that holds several, "
        "counted from 1. A template is a file of minutiae without an image.", least=1),
    "minutiae_origin": Setting(
        "auto|top-left|bottom-left", "auto",
        "The corner from which a table or .xyt file counts x and y."),
    "minutiae_axes": Setting(
        "xy|yx", "xy",
        "Set yx if a table's x is the image's row, and its y the column."),
    "minutiae_scale": Setting(
        str, "1",
        "The length, in pixels, of one unit of a table's coordinates. Give mm if they are in "
        "millimetres.",
        metavar="NUMBER|mm",
        form=(r"[Mm][Mm]|[0-9]*[.,]?[0-9]+([eE][+-]?[0-9]+)?", "a number of pixels, or mm")),
    "angle_unit": Setting(
        "auto|radians|degrees|2-degrees|256ths", "auto",
        "The unit of the angles in a table or .xyt file. 2-degrees counts in steps of 2 degrees, "
        "and 256ths in 256ths of a full turn."),
    "angle_sense": Setting(
        "auto|counter-clockwise|clockwise", "auto",
        "Which way the angles in a table or .xyt file turn, as seen on screen."),
    "angle_zero": Setting(
        "right|up|left|down|none", "right",
        "The direction in which a table's angle 0 points. Choose left to reverse all directions, "
        "or none to ignore the angles."),
    "image_height": Setting(
        int, None,
        "The image's height, if y counts from the bottom and the image is not given.",
        least=1, most=1e6, metavar="PIXELS"),
}
INTENSITY = {
    "kernel": Setting(
        "flat|gaussian", "flat",
        "The kernel that smooths the intensity, which is the density of necessary minutiae."),
    # The default makes the flat kernel 61 pixels wide, like the authors'.
    "smoothing": Setting(
        float, 17.5, "The kernel's standard deviation, at 500 dpi.", least=1, most=200,
        metavar="PIXELS"),
    "estimator": Setting(
        "local|leave_out", "local",
        "How the intensity is estimated. local is the paper's way. leave_out estimates it at each "
        "place from the surroundings alone, so that a minutia, by bending the ridges, cannot make "
        "itself look necessary."),
}
RADII = {
    "hard_core": Setting(
        float, None, "No two necessary minutiae lie within this distance h, in pixels at 500 dpi.",
        above=0),
    "interaction_ratio": Setting(
        float, 3.0, "R / h, where necessary minutiae repel each other up to the distance R.",
        above=1),
}
PRIORS = {
    "label_prior": Setting(
        "paper|none", "paper",
        "Whether to use the paper's prior belief that most minutiae are necessary. With that "
        "prior, too few random minutiae are found. Choose none to drop it: the probabilities are "
        "then calibrated, that is, right on data simulated from the model."),
    "beta_shape": Setting(
        float, 5, "The parameter beta scales the number of necessary minutiae. Its prior is a "
        "Gamma distribution with this shape.", **_SHAPE),
    "beta_rate": Setting(float, 5, "The rate of the Gamma distribution for beta.", above=0),
    "gamma_a": Setting(
        float, 2, "The parameter gamma is smaller the more necessary minutiae repel each other. "
        "Its prior is a Beta distribution with this first shape.", **_SHAPE),
    "gamma_b": Setting(float, 5, "The second shape of the Beta distribution for gamma.", **_SHAPE),
    "lambda_shape": Setting(
        float, 5, "The parameter lambda is the expected number of random minutiae per pixel. Its "
        "prior is a Gamma distribution with this shape.", **_SHAPE),
    "lambda_0": Setting(
        float, 1e-4, "How many random minutiae per pixel the prior expects, at 500 dpi.", above=0),
}
SAMPLING = {
    "sampler": Setting(
        "auxiliary|collapsed|published", "collapsed",
        "Which sampler fits the paper's model. All three draw from the same posterior. collapsed "
        "is the fastest. published is the paper's algorithm, which explores the posterior slowly, "
        "and auxiliary is that algorithm with tuning. Both published and auxiliary need R."),
    "iterations": Setting(
        int, None, "The length of the run.", least=1, most=1e12,
        usual="20000 for collapsed, 1000000 for the others"),
    "burn_in": Setting(
        int, 10_000,
        "How many iterations the samplers auxiliary and published discard at the "
        "start.", least=1, most=1e12),
    "proposal": Setting("tuned|paper", "tuned",
        "How the sampler auxiliary proposes new values of the parameters: in steps that are tuned "
        "to the posterior, or in the paper's steps."),
}
RUNS = {
    "seed": Setting(int, 0, "Equal seeds give equal results.", least=0),
    "on_unusable": Setting(
        "stop|skip", "stop",
        "What to do if a print cannot be used: stop ends the run, and skip names the print and "
        "goes on."),
}
WEIGHING = {
    "max_turn": Setting(
        float, 180, "How far the probe may be turned, either way.", least=0, most=180,
        metavar="DEGREES"),
    "top": Setting(
        str, "10", "How many candidates to list for each probe.", form=_COUNT, metavar="N|all"),
}
# fmt: on
READING = IMAGES | REGIONS | TEMPLATES | INTENSITY
SETTINGS = READING | RADII | PRIORS | SAMPLING | RUNS


def default(name: str) -> Any:
    return SETTINGS[name].default


def checked(name: str, value: Any, among: Mapping[str, Setting] = SETTINGS) -> Any:
    """The value in the setting's type, or an error that says what it takes."""
    require_known([name], among)
    if (found := among[name].read(value)) is None:
        raise InputError(f"{name} is {shown(value)}. Give {among[name].expected}.")
    return found


def require_known(names: Collection[Any], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            nearest = difflib.get_close_matches(str(name).lower(), known, n=1, cutoff=0)[0]
            raise InputError(f"There is no setting {name!r}. Did you mean {nearest!r}?")


def check_fields(record: Any) -> None:
    """`checked` for those fields of a frozen dataclass that are named after settings."""
    for field in fields(record):
        value = getattr(record, field.name)
        if field.name in SETTINGS and not (value is None and field.default is None):
            object.__setattr__(record, field.name, checked(field.name, value))
