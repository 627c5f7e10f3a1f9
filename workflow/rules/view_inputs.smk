# The places of the pages, and what each page is told of its run.

import json

from miseal.viewer.assembly import assets_digest
from miseal.workflow.config import with_defaults
from miseal.workflow.links import users_path

VIEW = f"{OUT}/prints/{{key}}/view.html"
THUMBNAIL = f"{OUT}/prints/{{key}}/thumbnail.jpg"
VIEW_INDEX = f"{OUT}/views.html"
# Pages need no R, so they do not wait for the auxiliary sampler.
VIEWS_SHARE_THE_SAMPLER = config["sampler"] == "collapsed"
VIEW_POSTERIOR = separation_in(OUT / "views/{key}")
VIEWED = SEPARATED if VIEWS_SHARE_THE_SAMPLER else VIEW_POSTERIOR
MARKS_FOLDER = config["minutiae"] or "marks"
POSITIONS = {key: position for position, key in enumerate(KEYS)}
DEFAULT_CONFIG = DEFAULTS | with_defaults({}, CHECKOUT / "config.yaml")


def neighbours(wildcards):
    """A page knows only these of the cohort, so a new print changes just two others' pages."""
    if (here := POSITIONS.get(wildcards.key)) is None:
        return {}
    sides = {"previous": range(here - 1, -1, -1), "next": range(here + 1, len(KEYS))}
    nearest = {
        side: next((KEYS[other] for other in others if usable([KEYS[other]], True)), None)
        for side, others in sides.items()
    }
    return given(**nearest)


def viewed_posterior(wildcards):
    # Only an input function can wait for the roster, which says who the neighbours are.
    neighbours(wildcards)
    return files_of([wildcards.key], VIEWED)


def repeated_settings(wildcards):
    """Those of the run that takes in a print's saved marks. Encoded like `quoted_sheet`."""
    names = ["prints", "select", "masks", "mirror", "on_unusable", "seed"]
    names += [
        *intake_of(wildcards.key),
        *RADII,
        *PRIORS,
        *(SAMPLING if VIEWS_SHARE_THE_SAMPLER else ()),
    ]
    repeated = {name: config[name] for name in names if config[name] != DEFAULT_CONFIG[name]}
    if wildcards.key in GENERATED:
        # Only prints in a folder take marks.
        repeated["prints"] = str(Path(config["outdir"], "synthetic"))
    else:
        repeated["outdir"] = config["outdir"]
    if config["minutiae"] or not marks_are_in_the_sheet(wildcards):
        repeated["minutiae"] = MARKS_FOLDER
    return quote(json.dumps(repeated))


def marks_are_in_the_sheet(wildcards):
    """A sample sheet's file wins over one in the folder."""
    if (file := PRINTS[wildcards.key].minutiae) is None:
        return False
    folder = Path(MARKS_FOLDER).expanduser().absolute()
    return not config["minutiae"] or not users_path(file).absolute().is_relative_to(folder)
