"""Write the schemas, for editors and catalogues, and config.yaml from the declared settings."""

import math
from pathlib import Path
from typing import Any

import yaml

from miseal.base import settings as shared
from miseal.cohorts.sheet import COLUMNS
from miseal.workflow import settings as own

HERE = Path(__file__).parent
TYPES: dict[Any, str] = {int: "integer", float: "number", str: "string", list: "array"}
SECTIONS = {
    "Prints": own.PRINTS | shared.RUNS,
    "Reading and analysis": shared.READING,
    "Model and sampler": shared.RADII | shared.PRIORS | shared.SAMPLING,
    "The paper's figures": own.FIGURES,
    "The studies": own.STUDIES,
}
HEAD = """\
# Override with `./run --config key=value` or `./run --configfile FILE`. docs/configuration.md
# explains each setting. An empty one takes the library's default, which is the paper's.
"""


def rule(setting: shared.Setting, may_be_empty: bool) -> dict[str, Any]:
    if isinstance(setting.kind, str):
        return {"enum": setting.kind.split("|") + [None] * may_be_empty}
    # YAML reads some text, such as the name 7_1, as a number.
    kinds = [TYPES[setting.kind]] + ["number"] * (setting.kind is str) + ["null"] * may_be_empty
    limits = {"minimum": setting.least, "exclusiveMinimum": setting.above, "maximum": setting.most}
    found: dict[str, Any] = {word: at for word, at in limits.items() if math.isfinite(at)}
    if setting.form != shared.Setting.form:
        found["pattern"] = f"^({setting.form[0]})$"
    return {"type": kinds, **found}


def schema(title: str, rules: dict[str, Any], **more: Any) -> str:
    head = {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": title}
    text = yaml.safe_dump(head | {"type": "object", **more}, sort_keys=False) + "properties:\n"
    for name, one in rules.items():
        line = yaml.safe_dump(one, default_flow_style=True, sort_keys=False, width=math.inf)
        text += f"  {name}: {line}"
    return f"# Written by {Path(__file__).name}.\n{text}"


def files() -> dict[Path, str]:
    keys = {
        name: rule(one, own.DEFAULTS[name] is None) | {"description": one.help}
        for name, one in own.KEYS.items()
    }
    text = shared.Setting(str, None, "")
    columns = {name: rule(shared.READING.get(name, text), False) for name in COLUMNS}
    defaults = HEAD
    for heading, names in SECTIONS.items():
        defaults += f"\n# {heading}\n"
        for name in filter(own.KEYS.__contains__, names):
            value, kind = own.DEFAULTS[name], own.KEYS[name].kind
            choices = f" # {kind.replace('|', ', ')}" if isinstance(kind, str) else ""
            defaults += f"{name}:{'' if value is None else f' {value}'}{choices}\n"
    return {
        HERE / "config.schema.yaml": schema("The configuration", keys, additionalProperties=False),
        HERE / "samples.schema.yaml": schema("A sample sheet's row", columns, required=["image"]),
        HERE.parents[1] / "config.yaml": defaults,
    }


if __name__ == "__main__":
    for path, content in files().items():
        path.write_text(content, encoding="utf-8")
