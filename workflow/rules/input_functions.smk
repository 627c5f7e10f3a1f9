# The input functions: which prints' files a rule reads.

import json
from functools import cache
from urllib.parse import quote

from snakemake.exceptions import WorkflowError

from miseal.workflow.left_out import LeftOut, read_left_out
from miseal.workflow.runs import first_to_make

MOST_CANDIDATES = 20
"""For Figure 1, which so need not wait for all of a large cohort."""


def after_the_roster(wildcards=None):
    """No input, but a wait until it is known which prints the run goes on without.

    Snakemake forms a cluster's groups anew after a checkpoint, and then muddles those that it had.
    So every rule that a profile groups waits, or is asked for only by rules that do.
    """
    wait_for_rosters(RUN)
    return []


@cache
def left_out():
    return read_left_out(LEFT_OUT_FILE) if MAY_LEAVE_OUT else LeftOut()


def usable(keys=None, unreadable=False):
    """The prints that the run goes on with: unless asked, not those with marks but no window."""
    after_the_roster()
    omitted = left_out().unusable if unreadable else left_out().unusable | left_out().unreadable
    if keys is None and omitted.issuperset(KEYS):
        raise WorkflowError("No print has readable ridges: make the target separate or views.")
    return [key for key in (KEYS if keys is None else keys) if key not in omitted]


def files_of(keys, *patterns):
    """For each print, the file of each pattern; a list of patterns stands for its members."""
    flat = [one for group in patterns for one in (group if isinstance(group, list) else [group])]
    return [str(pattern).format(key=key) for key in keys for pattern in flat]


def each_print(*patterns):
    """An input function for the files of every usable print."""
    return lambda wildcards: files_of(usable(), *patterns)


def each_of(keys, *patterns):
    """An input function for the files of prints that are not the cohort's, such as controls."""
    return lambda wildcards: after_the_roster() + files_of(keys, *patterns)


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


def shared(pattern):
    """An input function for a file of an early stage. A variant may find it in another's folder."""
    stage = Path(pattern).parent.name

    def file(wildcards):
        maker = first_to_make(RUNS, RUN, stage, wildcards.key)
        return str(maker.outdir / pattern.format(key=wildcards.key))

    return file


def stage_inputs(stage, key):
    """All that decides what the stage, which is named like its folder, makes of a print."""
    source = (GENERATED[key], config["seed"]) if key in GENERATED else files_given(PRINTS[key])
    if stage == "synthetic":
        return source
    own = {"enhanced": None, "fields": settings(*declared.INTENSITY), "minutiae": EXTRACTOR}
    return source, PRINTS[key].name, enhancement_settings(key), own[stage]


def print_files(wildcards):
    guard_a_module()
    if wildcards.key in GENERATED:
        return {"image": shared("synthetic/{key}.png")(wildcards)}
    return {kind: str(path) for kind, path in files_given(PRINTS[wildcards.key]).items()}


def intake_of(key):
    """How a print is read and analysed. Its row of the sheet overrides the configuration."""
    if key in GENERATED:
        return settings(*declared.INTENSITY, "extractor")
    return settings(*READING) | PRINTS[key].settings


@cache
def enhancement_settings(key):
    """Those of `intake_of` that the enhancement reads, so that no other reruns it."""
    later = (*declared.INTENSITY, "extractor")
    intake = {name: value for name, value in intake_of(key).items() if name not in later}
    # To name any extractor sets aside the marks that an image's own file holds.
    if config["extractor"] and key not in GENERATED and lists_minutiae(head_of(PRINTS[key].image)):
        intake["extractor"] = declared.default("extractor")
    return intake


def each_variant(file):
    if not VARIANT_FOLDERS:
        raise WorkflowError(
            "The setting variants names no sets of settings. For an example, add "
            f"--configfile {HOME / 'variants.yaml'}"
        )
    return [folder / file for folder in VARIANT_FOLDERS.values()]
