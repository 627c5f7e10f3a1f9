"""The page for one print: a single file that needs no server and no network."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from html import escape
from os import PathLike

from miseal.base.provenance import describe
from miseal.base.records import AnalysedPrint
from miseal.pipeline.wording import answer_lines
from miseal.process.posterior import Separation
from miseal.store.saving import saving_file
from miseal.viewer.assembly import render
from miseal.viewer.commands import Command, marks_file, python_command, title_of
from miseal.viewer.marks import colouring, known_probabilities
from miseal.viewer.panel import print_panel
from miseal.viewer.report import still_of

NOTEBOOK_HEIGHT = 760
PRINTED_SIZE = (180, 150)
"""In millimetres."""


@dataclass(frozen=True, repr=False)
class Page:
    """A web page. A notebook shows it in a frame."""

    html: str

    def save(self, path: str | PathLike[str], force: bool = False) -> None:
        """Write the page as one file. Only with `force` does it replace one of yours."""
        with saving_file(path, force) as temporary:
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
    summary, command = separation.summary, command or python_command(analysed)
    flow = None if separation.signed is None else separation.signed.flow
    known = known_probabilities(separation.table)
    results = separation.table.reindex(columns=[*known, "note"])
    panel = print_panel("print", analysed, results, flow, command.file or marks_file(analysed.name))
    data = {
        "pictures": [panel.data],
        "probabilities": [colouring(name) for name in known],
        "commands": {"print": asdict(command)},
    }
    return render(
        "print.html",
        name=title_of(analysed.name, command.print, analysed.capture.finger_position),
        basis=describe([analysed]),
        panel=panel,
        still=still_of(panel, *PRINTED_SIZE),
        printed_size=PRINTED_SIZE,
        answer=answer_lines(summary),
        warnings=list(dict.fromkeys([*analysed.warnings, *summary["warnings"]])),
        notes=list(dict.fromkeys([*analysed.notes, *summary.get("notes", ())])),
        legends=panel.layers,
        links=links or {},
        data=data,
    )
