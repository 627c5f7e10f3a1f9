"""Write the manual's two generated references, after a docstring or a target has changed.

    python tools/manual/write_references.py [python | targets]

docs/python-reference.md comes from the docstrings of `miseal.__all__`, and the list in
docs/targets.md from `./run help`. The tests fail if either is out of date.
"""

import argparse
import html
import inspect
import re
import subprocess
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import miseal

ROOT = Path(__file__).parents[2]
PYTHON_PAGE, TARGETS_PAGE = ROOT / "docs" / "python-reference.md", ROOT / "docs" / "targets.md"
TARGET_LIST = re.compile(r"(?<=<!-- targets -->).*(?=<!-- end of targets -->)", re.DOTALL)
SECTION = re.compile(r"^(\w[\w ]*)\n-{3,}\n", re.MULTILINE)
LISTS = ("Parameters", "Attributes", "Returns", "Raises", "Warns")
"""The sections of a NumPy-style docstring whose entries are a term and its indented text."""
INTRODUCTION = """\
# Python reference

<!-- tools/manual/write_references.py writes this page from the docstrings. Edit those. -->

This page describes every public name of the package `miseal`. For an introduction, read
[Python](python.md). In the examples, `print.png` and `mate.png` are two impressions of one finger,
and `other.png` is another finger. Three dots stand for any text."""


def python_page() -> str:
    """The functions, then the classes with their methods, then the errors."""
    public = {name: getattr(miseal, name) for name in miseal.__all__}
    groups: dict[str, list[str]] = {"Functions": [], "Classes": [], "Errors": []}
    for name, thing in public.items():
        kind = "Errors" if is_error(thing) else "Classes" if inspect.isclass(thing) else "Functions"
        groups[kind].append(name)
    contents = (
        f"- {heading}: " + ", ".join(f"[`{name}`](#{name.lower()})" for name in names)
        for heading, names in groups.items()
    )
    paragraphs = [INTRODUCTION, "\n".join(contents)]
    for heading, names in groups.items():
        paragraphs.append(f"## {heading}")
        for name in names:
            paragraphs += [f"### `{name}`", *description(f"miseal.{name}", public[name])]
            for method_name, method in methods_of(public[name]):
                title = f"{name}.{method_name}"
                paragraphs += [f"#### `{title}`", *description(title, method)]
    return "\n\n".join(paragraphs) + "\n"


def is_error(thing: Any) -> bool:
    return inspect.isclass(thing) and issubclass(thing, Exception)


def methods_of(thing: Any) -> Iterator[tuple[str, Any]]:
    for name, member in vars(thing).items() if inspect.isclass(thing) else ():
        function = getattr(member, "__func__", member)
        if not name.startswith("_") and inspect.isfunction(function):
            yield name, function


def description(name: str, thing: Any) -> Iterator[str]:
    """How the thing is called, and its docstring, as paragraphs of Markdown."""
    summary, *rest = SECTION.split(inspect.cleandoc(thing.__doc__))
    sections = dict(zip(rest[::2], rest[1::2], strict=True))
    # A class without Parameters is one that only miseal makes.
    if not inspect.isclass(thing) or ("Parameters" in sections and not is_error(thing)):
        yield f"```text\n{call(name, thing)}\n```"
    yield summary.strip()
    for heading, text in sections.items():
        yield f"**{heading}**"
        if heading == "Examples":
            yield f"```pycon\n{text.strip()}\n```"
        else:
            yield "\n".join(list_items(text)) if heading in LISTS else text.strip()


def call(name: str, thing: Any) -> str:
    """The signature without its types, which the docstring gives in words."""
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for parameter in inspect.signature(thing).parameters.values()
        if parameter.name not in ("self", "cls")
    ]
    return textwrap.fill(f"{name}{inspect.Signature(parameters)}", 96, subsequent_indent="    ")


def list_items(section: str) -> Iterator[str]:
    for entry in re.split(r"\n(?=\S)", section.strip()):
        term, _, text = entry.partition("\n")
        names, _, kind = term.partition(" : ")
        item = f"- `{names}`" + (f" ({kind})" if kind else "")
        yield f"{item}: {' '.join(text.split())}" if text.strip() else item


def targets_page(help_text: str) -> str:
    """The page, with a table for each group of targets that `./run help` lists."""
    tables = []
    for heading, lines in re.findall(r"^(\S.*)\n((?:  .*\n)+)", help_text, re.MULTILINE):
        lines = html.escape(lines, quote=False)
        rows = (f"| `{name}` | {text} |" for name, text in re.findall(r"(\S+) +(.*)", lines))
        tables.append(
            "\n".join([f"### {heading}", "", "| Target | What it is |", "|---|---|", *rows])
        )
    page = TARGETS_PAGE.read_text(encoding="utf-8")
    return TARGET_LIST.sub(lambda _: "\n\n".join(["", *tables, ""]), page)


def main() -> None:
    parser = argparse.ArgumentParser(description="Write the manual's generated references.")
    parser.add_argument("only", nargs="?", choices=["python", "targets"], help="by default, both")
    only = parser.parse_args().only
    if only != "targets":
        PYTHON_PAGE.write_text(python_page(), encoding="utf-8")
    if only != "python":
        help_text = subprocess.check_output([ROOT / "run", "help"], cwd=ROOT, text=True)
        TARGETS_PAGE.write_text(targets_page(help_text), encoding="utf-8")


if __name__ == "__main__":
    main()
