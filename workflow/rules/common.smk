# The places of files, and the helpers that every stage uses.

import os

from miseal.base import settings as declared
from miseal.base.defaults import given
from miseal.workflow.links import plain_path
from miseal.workflow.source_digest import source_digest

HOME = plain_path(CHECKOUT) / "workflow"
ENVIRONMENT = str(HOME.parent / "envs" / "conda.yaml")
# Snakemake copies that file away, so the script beside it cannot find the project by its own path.
os.environ.update(MISEAL_CHECKOUT=str(CHECKOUT))

GENERATED_IMAGE = str(OUT / "synthetic/{key}.png")
ANALYSED = str(OUT / "analysis/{key}")
OVERVIEW = str(OUT / "prints/{key}/overview.png")
REPORT = str(OUT / "report.html")
MOST_OFFERED_BYTES = 150_000


wildcard_constraints:
    key=r"[\w.-]+",


def separation_in(folder):
    """The three files that a sampler's job writes. Scripts find the folder from the first."""
    return [str(folder / name) for name in ("summary.json", "labels.csv", "posterior.nc")]


# The paper's rules spell their paths out. These names are for the studies and the report.
SEPARATED = separation_in(OUT / "prints/{key}")
SIMULATED = separation_in(OUT / "simulation/{key}")
SIGNED = separation_in(OUT / "signed/{key}")


def table(name):
    return str(OUT / f"tables/{name}.csv")


def null_table(name):
    """The all-random prints' counterpart of `table(name)`."""
    return str(OUT / f"all_random/{name}.csv")


def offered(file, **how):
    """`report()`, but the workflow's own report takes no large file, and none of every print."""
    is_small = Path(file).is_file() and Path(file).stat().st_size <= MOST_OFFERED_BYTES
    return report(file, **how) if is_small or not os.environ.get("MISEAL_OWN_REPORT") else file


def captioned(file, category="Tables"):
    """A table that the report offers, with the caption of its name."""
    name = Path(file).stem
    caption = f"../../report/captions/{name}.rst"
    return offered(file, caption=caption, category=category, labels={"name": f"{name}.csv"})


def copy_for_report(name, category="The paper's figures"):
    """The small copy of a figure that the report shows, with the caption of its name."""
    # The report's search box looks only at paths.
    title = f"Figure {int(name[3:5])} - {name}" if name.startswith("fig") else name
    return report(
        OUT / f"report/figures/{title}.jpg",
        caption=f"../../report/captions/{name}.rst",
        category=category,
        labels={"name": title},
    )


def log_of(job):
    return str(OUT / f"logs/{job}.log")


def benchmark_of(job):
    return str(OUT / f"benchmarks/{job}.tsv")


def settings(*names):
    """Those of the settings that are set. A rule lists just the ones that should rerun it."""
    return given(**{name: config[name] for name in names})


def code(script, unused=()):
    """A parameter that changes with the library code which the script runs, and so reruns it."""
    return lambda wildcards: source_digest(HOME / "scripts" / f"{script}.py", unused)


EXTRACTOR = config["extractor"] or declared.default("extractor")
RADII = settings(*declared.RADII)
PRIORS = settings(*declared.PRIORS)
PARAMETER_PRIORS = {name: value for name, value in PRIORS.items() if name != "label_prior"}
SAMPLING = settings(*declared.SAMPLING)
MATCHING = {"parameters": config["mcc_parameters"], "method": config["mcc_method"]}
CODE_UNUSED_BY = {
    "auxiliary": ("miseal.process.strauss.collapsed",),
    "published": ("miseal.process.strauss.collapsed",),
    "collapsed": (
        "miseal.process.strauss.auxiliary",
        "miseal.process.strauss.published",
        "miseal.process.spatstat",
    ),
}

STUDIES = {}
"""Each study's title by its name, which is also that of its figure and its table."""


def figure_file(name, suffix):
    return str(OUT / f"figures/{name}.{suffix}")
