"""`weigh`, and the `Weight` that it returns."""

from collections.abc import Callable
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from miseal.api.arguments import require_data
from miseal.api.notebook import card
from miseal.api.prints import Print
from miseal.base.defaults import given
from miseal.base.errors import InputError
from miseal.base.settings import READING, require_known
from miseal.cohorts.member import clean_name
from miseal.io.figures import write_figure
from miseal.io.files import setting
from miseal.io.tables import read_own_table, write_table
from miseal.pipeline.sides import read_sides
from miseal.pipeline.weighing.answer import Weighing, weigh_sides
from miseal.pipeline.weighing.pair_table import SIDES, WHOLE_NUMBERS
from miseal.pipeline.weighing.scoring import Search
from miseal.pipeline.weighing.sentences import about
from miseal.reading.choosing import latents_and_others
from miseal.reading.intake import Intake, Source, is_path, shows_a_print
from miseal.reading.side import Side
from miseal.store.documents import read_document, write_document
from miseal.store.saving import Inputs, Place, as_path, saving

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from miseal.viewer.page import Page

WEIGHT, PAIRS, PICTURE, PAGE = FILES = "weight.json", "pairs.csv", "pairs.png", "pairs.html"
OF_A_SIDE = ("minutiae", "roi", *READING)
OF_THE_REFERENCE = "reference_"


class Weight:
    """How much more probable a probe's minutiae are if the reference is of the same finger."""

    def __init__(
        self,
        found: Weighing,
        commands: Callable[[Weighing], Any] | None = None,
        inputs: Inputs = (),
        stored: dict[str, bytes] | None = None,
    ) -> None:
        """`stored` are a saved picture and page, which may show prints no longer at hand."""
        self._found, self._commands, self._inputs = found, commands, list(inputs)
        self._stored = stored or {}

    @property
    def log10_lr(self) -> float:
        """Within the bounds that the calibration supports; 0 is no evidence either way."""
        return float(self.summary["log10_lr"])

    @property
    def score(self) -> float:
        """The same without bounds, to order candidates by."""
        return float(self.summary["score"])

    @property
    def turn(self) -> float | None:
        """The degrees, counter-clockwise, by which the probe is turned onto the reference."""
        return self.summary["turn"]  # type: ignore[no-any-return]

    @property
    def mirrored(self) -> bool:
        """Whether the probe's left and right are exchanged before that turn."""
        return bool(self.summary["mirrored"])

    @property
    def pairs(self) -> pd.DataFrame:
        """Each minutia's `partner`, `p_chance` and `contribution`, as in `pairs.csv`."""
        return self._found.pairs

    @property
    def summary(self) -> dict[str, Any]:
        """All of `weight.json`, with the `sentence`, `bounded`, `alignment` and `warnings`."""
        return self._found.summary

    def plot(self) -> "Figure":
        """The pairs on both prints, and what each minutia adds."""
        from miseal.figures.pairs import pairs_figure

        sides = self._found.probe, self._found.reference
        images = [side.analysed.pixels if side.analysed else None for side in sides]
        return pairs_figure(self.summary, self.pairs, images)

    def view(self) -> "Page":
        """The two side by side. A notebook shows the page, and `.save(path)` writes it."""
        from miseal.viewer.comparison import comparison_page
        from miseal.viewer.page import Page

        if PAGE in self._stored:
            return Page(self._stored[PAGE].decode())
        return Page(comparison_page(self._found, self._commands and self._commands(self._found)))

    def save(self, folder: Place, force: bool = False) -> None:
        """Write `weight.json`, `pairs.csv`, `pairs.png` and `pairs.html`: all or none.

        Only with `force` do they replace files that miseal did not write, or that were changed.
        """
        with saving(folder, force, self._inputs, FILES) as stage:
            write_document(stage / WEIGHT, self.summary)
            write_table(stage / PAIRS, self.pairs)
            self.view().save(stage / PAGE)
            if PICTURE in self._stored:
                (stage / PICTURE).write_bytes(self._stored[PICTURE])
            else:
                write_figure(self.plot(), stage / PICTURE, quickly=True)

    def __repr__(self) -> str:
        return f"<Weight log10 LR {self.log10_lr:.1f}. {self.summary['sentence']}>"

    def _repr_html_(self) -> str:
        pairs = self.pairs.sort_values("contribution", ascending=False)
        return card(self.summary["sentence"], self.summary["warnings"], self.plot(), pairs)


def weigh(
    probe: Print | Source,
    reference: Print | Source,
    *,
    max_turn: float = Search.max_turn,
    mirror: bool = True,
    **settings: Any,
) -> Weight:
    """The likelihood ratio of the same finger against another finger. It is not for casework.

    Args:
        probe: a `Print`, an image, a template's file, or minutiae as `analyse` takes them.
        reference: likewise.
        max_turn: the degrees by which the probe may be turned, either way.
        mirror: whether its mirror image is tried too.
        settings: the probe's `minutiae`, `roi`, `dpi` and other settings of `analyse`; and the
            reference's, as `reference_minutiae` and so on.
    """
    search = Search(max_turn, mirror)
    require_known(
        settings, [prefix + name for prefix in ("", OF_THE_REFERENCE) for name in OF_A_SIDE]
    )
    own = {name: value for name, value in settings.items() if name in OF_A_SIDE}
    other = {k.removeprefix(OF_THE_REFERENCE): v for k, v in settings.items() if k not in own}
    if is_path(probe) and is_path(reference) and as_path(probe) == as_path(reference):
        _choose_in_one_file(as_path(probe), own, other)
    found = weigh_sides(
        side_of("probe", probe, own), side_of("reference", reference, other), search
    )

    def commands(found: Weighing) -> Any:
        from miseal.viewer.commands import python_weighing

        narrowed = {"max_turn": max_turn} if max_turn != Search.max_turn else {}
        narrowed |= {} if mirror else {"mirror": False}
        sources, again = [probe, reference], dict(settings)
        for k, prefix in enumerate(("", OF_THE_REFERENCE)):
            if isinstance(one := sources[k], Print):
                sources[k], reading = one._image_source, one._reading or {}
                again |= {prefix + name: reading[name] for name in OF_A_SIDE if name in reading}
        return python_weighing(found, sources[0], sources[1], **again, **narrowed)

    files = (settings.get(prefix + k) for prefix in ("", OF_THE_REFERENCE) for k in OF_A_SIDE[:2])
    return Weight(found, commands, filter(is_path, [probe, reference, *files]))


def _choose_in_one_file(path: Path, own: dict[str, Any], other: dict[str, Any]) -> None:
    """A transaction that is given twice stands for its latent and its other print."""
    if not shows_a_print(path, own.get("size")):
        return
    for settings, numbers, kind, flag in zip(
        (own, other),
        found := latents_and_others(path, own.get("size")),
        ("latents", "other prints"),
        ("print", "reference_print"),
        strict=True,
    ):
        if all(found) and settings.get("print") is None and settings.get("view") is None:
            if len(numbers) > 1:
                listed = ", ".join(map(str, numbers))
                raise InputError(f"{path} holds the {kind} {listed}. Set {setting(flag)} to one.")
            settings["print"] = numbers[0]


def side_of(role: str, source: Print | Source, settings: dict[str, Any]) -> Side:
    """The one print or template that the source and its settings choose."""
    settings = given(**settings)
    if isinstance(source, Print):
        if settings:
            raise InputError(
                f"The {role} is analysed already, so give its {next(iter(settings))} to analyse."
            )
        return Side.of_print(source._analysed)
    files = settings.pop("roi", None), settings.pop("minutiae", None)
    require_data(**{role: source}, **given(roi=files[0], minutiae=files[1]))
    name = clean_name(Path(source).stem) if is_path(source) else role
    try:
        sides = list(islice(read_sides(name, source, *files, Intake.of(**settings)), 2))
    except InputError as error:
        raise InputError(about(role, str(error))) from None
    if len(sides) > 1:
        raise InputError(f"{name} holds several prints, and the {role} is one. Give its number.")
    return sides[0]


def read_weight(folder: Path) -> Weight:
    """What `Weight.save` wrote."""
    summary = read_document(folder / WEIGHT)
    try:
        pairs = read_own_table(folder / PAIRS, ["side", "note"]).fillna({"note": ""})
        pairs = pairs.astype({name: "Int64" for name in WHOLE_NUMBERS if name in pairs})
        tables = (pairs.loc[pairs["side"] == role, ["x", "y", "angle"]] for role in SIDES)
        probe, reference = (
            Side(summary[role]["name"], table.reset_index(drop=True), summary[role]["dpi"])
            for role, table in zip(SIDES, tables, strict=True)
        )
    except (KeyError, TypeError, ValueError):
        raise InputError(f"{folder}: {WEIGHT} or {PAIRS} is damaged. Weigh again.") from None
    stored = {}
    for name in (PICTURE, PAGE):
        with suppress(OSError):
            stored[name] = (folder / name).read_bytes()
    return Weight(Weighing(summary, pairs, probe, reference), stored=stored)
