"""Tables that list the minutiae of several prints, with a column that names each row's."""

import itertools
import re
from pathlib import Path, PureWindowsPath

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.io.files import IMAGE_SUFFIXES, MINUTIAE_SUFFIXES, setting
from miseal.io.rows import plain_name
from miseal.io.templates.template import TemplateOptions, chosen_view

LEAST_ROWS = 3
"""A print's, on average. With fewer, the column names minutiae."""
MOST_NAMED = 6
_HEADING = re.compile(
    "(image|img|file|path|scan|print|fingerprint|finger|impression|template|view|sample|subject"
    "|person|latent|case)(_?(name|id|no|nr|number|index|path|file))?"
)


def one_print(
    path: Path, table: pd.DataFrame, options: TemplateOptions
) -> tuple[pd.DataFrame, tuple[str, ...]]:
    """The rows of the print that `view` or the image's name chooses, and a note if others go."""
    columns = [name for name in table if _names_prints(name, table[name], options.image_name)]
    if not columns:
        return table, ()
    labels = table[columns].fillna("").astype(str).agg(" ".join, axis=1)
    names = list(labels.unique())
    own = labels[
        table[columns].map(lambda cell: _is_named(cell, options.image_name)).any(axis=1)
    ].unique()
    if options.view is not None:
        chosen = names[chosen_view(path, names, options.view)[0]]
    elif len(own) == 1:
        chosen = own[0]
    elif options.on_image and not len(own) and not _overlap(table, labels):
        # The fingers of one slap.
        return table, ()
    else:
        listed = ", ".join(f"{i} for {n[:40]!r}" for i, n in enumerate(names[:MOST_NAMED], 1))
        raise InputError(
            f"{path}: the column {columns[0]!r} names {len(names)} prints, and one is needed. Set "
            f"{setting('view')} to {listed}{', ...' * (len(names) > MOST_NAMED)}; "
            "or remove the column if all are one print's."
        )
    kept = table[labels == chosen].reset_index(drop=True)
    note = f"{path.name} lists {len(names)} prints; the {len(kept)} rows of {chosen!r} were read."
    return kept, (note,)


def _names_prints(heading: object, cells: pd.Series, image_name: str) -> bool:
    if heading in ("x", "y", "angle", "type", "quality"):
        return False
    values = cells.dropna().astype(str)
    values = values[values != ""].unique()
    if not 2 <= len(values) <= len(cells) / LEAST_ROWS:
        return False
    # A number may be a minutia's own, though the image happens to be called so.
    named = not image_name.isdecimal() and any(_is_named(one, image_name) for one in values)
    files = all(one.lower().endswith(IMAGE_SUFFIXES + MINUTIAE_SUFFIXES) for one in values)
    heading = plain_name(str(heading))
    # The minutiae's own names and numbers may start again, but do not come in blocks.
    blocks = heading in ("name", "id") and cells.ne(cells.shift()).sum() == len(values)
    return named or files or blocks or bool(_HEADING.fullmatch(heading))


def _is_named(cell: object, image_name: str) -> bool:
    file = PureWindowsPath(str(cell).casefold())
    return bool(image_name) and image_name.casefold() in (file.name, file.stem)


def _overlap(table: pd.DataFrame, labels: pd.Series) -> bool:
    """Whether any two prints' centres lie closer than their minutiae spread."""
    groups = table[["x", "y"]].groupby(labels)
    centres, spreads = groups.mean().to_numpy(), np.hypot(*groups.std(ddof=0).to_numpy().T)
    return any(
        np.hypot(*(centres[a] - centres[b])) < max(spreads[a], spreads[b])
        for a, b in itertools.combinations(range(len(centres)), 2)
    )
