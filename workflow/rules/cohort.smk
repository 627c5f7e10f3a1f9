# Which prints there are, and input functions over them.

import json
from contextlib import suppress
from dataclasses import replace
from urllib.parse import quote

from miseal.cohorts import loading as cohort
from miseal.cohorts.several import Counts, one_each
from miseal.io.files import head_of
from miseal.io.standards.transaction import lists_minutiae
from miseal.workflow.config import print_named
from miseal.workflow.guard import left_over, refuse_to_lose
from miseal.workflow.groups import analysis_groups
from miseal.workflow.manifest import begin_run, record_run
from miseal.store.documents import read_document

BUILT_IN = config["prints"] == "built-in"
READING = [name for name in declared.READING if name in DEFAULTS]
MOST_CANDIDATES = 20
"""For Figure 1, which so need not wait for all of a large cohort."""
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

        source = fetch_cohort(manifest, OUT / "fetched", config["mirror"])
    prints = cohort.load_cohort(source, OUT / "unpacked", size=config["size"])
    if config["select"]:
        shipped = HOME / "cohorts" / f"{config['select']}.tsv"
        prints = cohort.select_cohort(prints, shipped if shipped.is_file() else config["select"])
    if "all" in {member.print or config["print"] for member in prints}:
        counts = Counts(OUT / "analysis" / ".counts.json", code("analyse")(None))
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
        raise WorkflowError(f"The setting {next(iter(files))} needs prints: set that as well.")
    else:
        KEYS = [built_in_print(number + 1) for number in range(config["synthetic_prints"])]
    SHOWN = (
        None if config["shown_print"] is None else key_named("shown_print", config["shown_print"])
    )
    TWINS = [[key_named("twins", name) for name in pair] for pair in config["twins"]]

if any(first == second for first, second in TWINS):
    raise WorkflowError("The setting twins pairs a print with itself: name two different prints.")
TWIN_KIND = "named twins" if TWINS else "synthetic twins" if BUILT_IN else "look-alikes"
if TWIN_KIND == "synthetic twins":
    TWINS = synthetic_twins(config["synthetic_twins"])


# Only a marked print can have an answer without readable ridges.
WAITS_FOR_ROSTER = config["on_unusable"] == "skip" or any(
    PRINTS[key].minutiae or lists_minutiae(head_of(PRINTS[key].image)) for key in KEYS
)


def usable(keys=None, unreadable=False):
    """The prints that the run goes on with: unless asked, not those with marks but no window."""
    if not WAITS_FOR_ROSTER:
        return KEYS if keys is None else keys
    listed = read_document(Path(checkpoints.roster.get().output.left_out))
    left_out = {*listed["keys"], *(() if unreadable else listed.get("unreadable", ()))}
    if keys is None and left_out.issuperset(KEYS):
        raise WorkflowError("No print has readable ridges: make the target separate or views.")
    return [key for key in (KEYS if keys is None else keys) if key not in left_out]


def after_the_roster(wildcards):
    """No input, but a wait: a grouped job that runs as the checkpoint ends may be sent again."""
    if wildcards.get("key") not in KEYS:
        usable([])
    return []


ANALYSIS_GROUPS = analysis_groups(workflow)


def analysis_group(wildcards):
    return ANALYSIS_GROUPS["cohort" if wildcards.key in KEYS else "others"]


def files_of(keys, *patterns):
    """For each print, the file of each pattern; a list of patterns stands for its members."""
    flat = [one for group in patterns for one in (group if isinstance(group, list) else [group])]
    return [str(pattern).format(key=key) for key in keys for pattern in flat]


def each_print(*patterns):
    """An input function for the files of every usable print."""
    return lambda wildcards: files_of(usable(), *patterns)


def each_answer(*patterns):
    """`each_print`, with those that only the signed model can judge."""
    return lambda wildcards: files_of(usable(unreadable=True), *patterns)


def shown_key():
    """The print of Figures 1, 6 and 7: the one named, or else the first."""
    if SHOWN is not None and not usable([SHOWN]):
        raise WorkflowError(
            f"shown_print is {PRINTS[SHOWN].name}, which is unusable: name another."
        )
    return SHOWN or usable()[0]


def of_shown(*patterns):
    return lambda wildcards: files_of([shown_key()], *patterns)


def of_candidates(*patterns):
    """An input function for the files of the prints among which Figure 1 chooses."""
    if SHOWN is not None:
        return of_shown(*patterns)
    return lambda wildcards: files_of(usable()[:MOST_CANDIDATES], *patterns)


def usable_twins():
    return [pair for pair in TWINS if usable(pair) == pair]


def of_twins(*patterns):
    """An input function for the files of every print that may be one of a pair."""

    def files(wildcards):
        paired = dict.fromkeys(key for pair in usable_twins() for key in pair)
        return files_of(usable() if TWIN_KIND == "look-alikes" else paired, *patterns)

    return files


def quoted_sheet(wildcards):
    """Percent-encoded, since Snakemake writes parameters into the report's script as they are."""
    told = ("finger", "person", "position", "groups")
    return quote(json.dumps([{name: getattr(PRINTS[key], name) for name in told} for key in KEYS]))


def print_files(wildcards):
    return {kind: str(path) for kind, path in files_given(PRINTS[wildcards.key]).items()}


def intake_of(wildcards):
    """How a print is read and analysed. Its row of the sheet overrides the configuration."""
    if wildcards.key in GENERATED:
        return settings(*declared.INTENSITY, "extractor")
    return settings(*READING) | PRINTS[wildcards.key].settings


def output_patterns():
    return [output for rule in workflow.rules for output in rule.output]


def users_files():
    return [file for key in KEYS if key not in GENERATED for file in PRINTS[key].files]


def record_the_run(succeeded):
    """After a failure, a second error, as from a full disk, would only hide the first."""
    sheets = [Path(config[name] or "").expanduser() for name in ("prints", "select")]
    inputs = [*filter(Path.is_file, sheets), *users_files()]
    with plain_errors() if succeeded else suppress(MisealError, OSError):
        record_run(OUT, CHECKOUT, config, inputs, output_patterns(), succeeded)


onstart:
    if config["force"] != "yes":
        with plain_errors():
            refuse_to_lose(Path(OUT), output_patterns(), PRINTS, users_files())
    with plain_errors():
        begin_run(OUT, config["force"] == "yes")
    if warning := left_over(Path(config["outdir"]), PRINTS):
        logger.info(warning, extra={"is_for_the_user": True})
