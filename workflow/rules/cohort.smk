# Which prints there are.

from dataclasses import replace

from miseal.base.errors import InputError
from miseal.cohorts import loading as cohort
from miseal.cohorts.several import Counts, one_each
from miseal.io.files import head_of
from miseal.io.standards.transaction import lists_minutiae
from miseal.workflow.config import cohort_name, print_named
from miseal.workflow.left_out import is_current, origin_of
from miseal.workflow.runs import Run
from miseal.workflow.settings import DEFAULTS

COHORT = cohort_name(config["prints"]).replace("{", "(").replace("}", ")")
"""A label, in which Snakemake would take braces for wildcards."""
DOWNLOADS = next((run.outdir for run in RUNS if run.prints == config["prints"]), OUT)
"""Where the prints are fetched and unpacked. A variant uses those of an earlier run."""
BUILT_IN = config["prints"] == "built-in"
READING = [name for name in declared.READING if name in DEFAULTS]
GENERATED = {}
"""The recipe of every print that the workflow can generate, by key."""
PRINTS = {}
"""Every print that may be asked for, by key: the cohort's, and generated twins and controls."""


def generated(key, finger=None, **recipe):
    """Declare a synthetic print. Keys with a dot cannot collide with users' prints."""
    GENERATED[key] = recipe
    PRINTS[key] = cohort.Member(key, key, Path(GENERATED_IMAGE.format(key=key)), finger=finger)
    return key


def built_in_print(number, impression=1):
    finger = f"synthetic{number:02}"
    recipe = {"pattern": number - 1, "impression": impression - 1}
    return generated(f"{finger}_{impression}", finger, **recipe)


def synthetic_twins(pairs):
    """Pairs that share orientation and frequency. Their negative patterns are no cohort print's."""
    return [
        [
            generated(f"twin.{pair:02}{'ab'[growth]}", pattern=-pair, growth=growth)
            for growth in (0, 1)
        ]
        for pair in range(1, pairs + 1)
    ]


def files_given(member):
    return given(image=member.image, roi=member.roi, minutiae=member.minutiae)


def users_prints():
    source, manifest = Path(config["prints"]), HOME / "cohorts" / f"{config['prints']}.yaml"
    if not source.exists() and manifest.is_file():
        from miseal.cohorts.fetch import fetch_cohort

        source = fetch_cohort(manifest, DOWNLOADS / "fetched", config["mirror"])
    prints = cohort.load_cohort(source, DOWNLOADS / "unpacked", size=config["size"])
    if config["select"]:
        shipped = HOME / "cohorts" / f"{config['select']}.tsv"
        prints = cohort.select_cohort(prints, shipped if shipped.is_file() else config["select"])
    if "all" in {member.print or config["print"] for member in prints}:
        counts = Counts(DOWNLOADS / "analysis" / ".counts.json", code("enhance_print")(None))
        prints = one_each(prints, config["print"], config["size"], counts)
    if config["minutiae"]:
        prints = cohort.attach_minutiae(prints, config["minutiae"])
    if config["masks"]:
        prints = cohort.attach_masks(prints, config["masks"])
    for member in prints:
        files = {kind: plain_path(path) for kind, path in files_given(member).items()}
        PRINTS[member.key] = replace(member, **files)
    return [member.key for member in prints]


def key_named(setting, value):
    keys = {PRINTS[key].name: key for key in KEYS}
    return keys[print_named(setting, value, keys)]


with plain_errors():
    if not BUILT_IN:
        KEYS = users_prints()
    elif files := settings("select", "minutiae", "masks"):
        raise InputError(f"The setting {next(iter(files))} needs prints: set that as well.")
    else:
        KEYS = [built_in_print(number + 1) for number in range(config["synthetic_prints"])]
    SHOWN = (
        None if config["shown_print"] is None else key_named("shown_print", config["shown_print"])
    )
    TWINS = [[key_named("twins", name) for name in pair] for pair in config["twins"]]
    if any(first == second for first, second in TWINS):
        raise InputError("The setting twins pairs a print with itself: name two different prints.")

TWIN_KIND = "named twins" if TWINS else "synthetic twins" if BUILT_IN else "look-alikes"
if TWIN_KIND == "synthetic twins":
    TWINS = synthetic_twins(config["synthetic_twins"])


# Only a marked print can have an answer without readable ridges.
MAY_LEAVE_OUT = config["on_unusable"] == "skip" or any(
    PRINTS[key].minutiae or lists_minutiae(head_of(PRINTS[key].image)) for key in KEYS
)
USERS_FILES = [file for key in KEYS if key not in GENERATED for file in PRINTS[key].files]
LEFT_OUT_FILE = OUT / "tables/left_out.json"
ROSTERS_ORIGIN = MAY_LEAVE_OUT and origin_of(
    USERS_FILES,
    [
        [(key, PRINTS[key].settings, GENERATED.get(key)) for key in KEYS],
        settings("on_unusable", *READING, *["seed"] * BUILT_IN),
        [code(stage)(None) for stage in ("enhance_print", "extract_minutiae", "analyse")],
    ],
)
WAITS_FOR_ROSTER = MAY_LEAVE_OUT and IS_USERS_CALL and not is_current(LEFT_OUT_FILE, ROSTERS_ORIGIN)
"""Whether the jobs can be planned only once the prints are analysed. A later run knows at once."""

RUN = Run(
    OUT, config["prints"], PRINTS, USERS_FILES, WAITS_FOR_ROSTER, lambda *at: stage_inputs(*at)
)
RUNS.append(RUN)
