"""Write the schemas, for editors and catalogues, and config.yaml from the declared settings."""

import math
import textwrap
from pathlib import Path
from typing import Any

import yaml

from miseal.base import settings as shared
from miseal.cohorts.sheet import COLUMNS
from miseal.workflow import settings as own

HERE = Path(__file__).parent
TYPES: dict[Any, str] = {
    int: "integer",
    float: "number",
    str: "string",
    list: "array",
    dict: "object",
}
SECTIONS = {
    "The prints": own.PRINTS | shared.RUNS,
    "From an image to its minutiae": shared.IMAGES | shared.REGIONS,
    "How files of marked minutiae are read": shared.TEMPLATES,
    "The intensity mu of necessary minutiae": shared.INTENSITY,
    "The model and its priors": shared.RADII | shared.PRIORS,
    "The sampler": shared.SAMPLING,
    "The paper's figures": own.FIGURES,
    "Varying the settings": own.VARIANTS,
    "The studies that this project adds": own.STUDIES,
}
HEAD = """\
# The settings in force. If a setting occurs in the paper (arXiv 2009.07910), the comment beside its
# value gives the paper's symbol for it and the section.
# Lengths are pixels at 500 dpi. docs/configuration.md says more.
#
# Change them with `./run --config KEY=VALUE`, or in a file of your own: `./run --configfile FILE`.
# A setting that you leave empty there takes the value that is shown here.
"""
IN_THE_PAPER = {
    "prints": "section 3 has 20 prints of FVC2002 DB1, which may not be passed on",
    "extractor": "section 3 has minutiae that were marked by hand",
    "kernel": "sections 2 and 3; the paper smooths mu with a Gaussian kernel, but its "
    "authors' software uses a flat one",
    "smoothing": "sections 2 and 3; the paper states no width for the kernel that smooths mu",
    "estimator": "mu, section 2",
    "hard_core": "h, section 4",
    "interaction_ratio": "R / h, section 4",
    "label_prior": "pi(W) with p_W, section 5.1",
    "beta_shape": "a_1, section 5.1",
    "beta_rate": "b_1, section 5.1",
    "gamma_a": "p_1, section 5.1",
    "gamma_b": "q_1, section 5.1",
    "lambda_shape": "a_0, section 5.1",
    "lambda_0": "lambda_0 = a_0 / b_0, sections 3 and 5.1",
    "sampler": "MiSeal, section 5; for the paper's algorithm exactly, choose published",
    "iterations": "sections 5 and 6 state no length; 1000000 is that of the authors' software",
    "burn_in": "t_0, sections 5 and 6",
    "proposal": "sigma_1, sigma_2 and rho_12, section 5.2; for the paper's values, choose paper",
    "patch_area": "|A|, section 3",
    "twins": "section 7 has one pair, which is not available",
    "model_draws": "Figures 5 and 8, sections 4 and 6; the paper simulates one for each print",
    "twin_draws": "section 7",
    "mcc_parameters": "the parameters of the score S, section 7",
    "mcc_method": "S, section 7",
}
EMPTY_MEANS = {
    "outdir": "results/<the name of the prints>",
    "select": "every print",
    "minutiae": "only files that lie beside the prints, or that a sample sheet names, are used",
    "masks": "only masks that lie beside the prints, or that a sample sheet names, are used",
    "mirror": "the cohort's own address",
    "size": "as each image's header says",
    "extractor": "the minutiae stored in an image's file are used, and phase if it has none",
    "view": "the first set of minutiae in a template, and the clearest image in a biometric record",
    "hard_core": "each print's mean ridge spacing, as in the paper",
    "shown_print": "the first print that can be used",
}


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


def entry(name: str) -> str:
    """A setting in config.yaml: what it is, and then its value beside its place in the paper."""
    setting, value = own.KEYS[name], own.DEFAULTS[name]
    about = [setting.help]
    if isinstance(setting.kind, str):
        about.append(f"One of: {setting.kind.replace('|', ', ')}.")
    if value is None:
        about.append(f"Empty: {EMPTY_MEANS.get(name) or setting.usual}.")
    lines = textwrap.wrap(" ".join(about), 98, break_on_hyphens=False)
    written = "" if value is None else yaml.safe_dump([value], default_flow_style=True)[1:-2]
    beside = f"  # {IN_THE_PAPER[name]}" if name in IN_THE_PAPER else ""
    return "".join(f"# {line}\n" for line in lines) + f"{name}: {written}".strip() + f"{beside}\n"


def files() -> dict[Path, str]:
    keys = {
        name: rule(one, may_be_empty=True) | {"description": one.help}
        for name, one in own.KEYS.items()
    }
    text = shared.Setting(str, None, "")
    columns = {name: rule(shared.READING.get(name, text), may_be_empty=False) for name in COLUMNS}
    defaults = HEAD
    for heading, names in SECTIONS.items():
        defaults += f"\n### {heading}\n"
        defaults += "".join(f"\n{entry(name)}" for name in names if name in own.KEYS)
    return {
        HERE / "config.schema.yaml": schema("The configuration", keys, additionalProperties=False),
        HERE / "samples.schema.yaml": schema("A sample sheet's row", columns, required=["image"]),
        HERE.parents[1] / "config.yaml": defaults,
    }


if __name__ == "__main__":
    for path, content in files().items():
        path.write_text(content, encoding="utf-8")
