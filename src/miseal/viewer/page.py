"""The page for one print: a single file that needs no server and no network."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from html import escape
from os import PathLike
from pathlib import Path

from miseal.base.atomic import atomic_path
from miseal.base.provenance import describe
from miseal.base.records import AnalysedPrint
from miseal.pipeline.wording import answer_lines
from miseal.process.posterior import Separation
from miseal.viewer.assembly import render
from miseal.viewer.commands import Command, marks_file, python_command
from miseal.viewer.crop import crop_of
from miseal.viewer.directions import direction_grid
from miseal.viewer.layers import MM_AN_INCH, grey_range, layers_of
from miseal.viewer.marks import marks_of

NOTEBOOK_HEIGHT = 760


@dataclass(frozen=True, repr=False)
class Page:
    """A web page. A notebook shows it in a frame."""

    html: str

    def save(self, path: str | PathLike[str]) -> None:
        """Write the page as one file."""
        with atomic_path(Path(path).expanduser()) as temporary:
            temporary.write_bytes(self.html.encode(errors="backslashreplace"))

    def __repr__(self) -> str:
        return f"<Page of {len(self.html) / 1e6:.1f} MB: save(path) writes it>"

    def _repr_html_(self) -> str:
        style = f"width: 100%; height: {NOTEBOOK_HEIGHT}px; border: 1px solid #ccc"
        return f'<iframe title="miseal" style="{style}" srcdoc="{escape(self.html)}"></iframe>'


def print_page(
    analysed: AnalysedPrint,
    separation: Separation,
    command: Command | None = None,
    links: Mapping[str, str] | None = None,
) -> str:
    """The HTML. `links` has the addresses of a cohort's `index`, `previous` and `next` pages."""
    crop, fields, summary = crop_of(analysed), analysed.fields, separation.summary
    flow = None if separation.signed is None else separation.signed.flow
    marks = marks_of(analysed, separation.table)
    height, width = analysed.pixels.shape
    data = {
        **marks,
        "identity": hashlib.sha256(json.dumps([analysed.name, marks]).encode()).hexdigest()[:16],
        "file": marks_file(analysed.name),
        "extent": crop.extent,
        "pixelsAMillimetre": fields.dpi / MM_AN_INCH,
        "directions": direction_grid(fields, crop),
    }
    return render(
        "print.html",
        name=analysed.name,
        basis=describe([analysed]),
        size=f"{width} \N{MULTIPLICATION SIGN} {height} pixels at {fields.dpi:.4g} dpi",
        cropped=(crop.rows, crop.columns) != (height, width),
        answer=answer_lines(summary),
        warnings=list(dict.fromkeys([*analysed.warnings, *summary["warnings"]])),
        notes=list(dict.fromkeys([*analysed.notes, *summary.get("notes", ())])),
        layers=layers_of(analysed, flow, crop),
        stretch=grey_range(analysed),
        command=command or python_command(analysed),
        links=links or {},
        data=data,
    )
