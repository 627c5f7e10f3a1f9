# The weight of evidence on trial. It has a roster of its own, and so analyses only what it judges.

import hashlib
from functools import cache
from importlib.util import find_spec

FINGERS_A_SHARD, MOST_IMPRESSIONS = 100, 8
CONTROL_TIMES = 3
"""Close non-matches are rare, so their control has this many times the usual all-random prints."""
FITS = b"".join(file.read_bytes() for file in sorted(PACKAGE.glob("pipeline/*/*.json")))
UNSEEN = {"fits": hashlib.sha256(FITS).hexdigest()[:16], "has_peer": bool(find_spec("nbis"))}
"""What changes the scores, though the digest of the code does not see it."""
IMPRESSIONS = {}
for key in [*KEYS, *SECOND_IMPRESSIONS]:
    IMPRESSIONS.setdefault(PRINTS[key].finger or (key,), []).append(PRINTS[key])
SHARDS = math.ceil(min(len(IMPRESSIONS), config["weight_fingers"]) / FINGERS_A_SHARD)


@cache
def unfitted_fingers():
    """Less the people whom a fit names. The roster knows others by their prints."""
    from miseal.studies.weight.entrants import fitted_people

    named = fitted_people()
    left = [own for own in IMPRESSIONS.values() if f"{COHORT}/{own[0].person}" not in named]
    return left or list(IMPRESSIONS.values())


def entered():
    fingers = unfitted_fingers()[: config["weight_fingers"]]
    return [one for own in fingers for one in own[:MOST_IMPRESSIONS]]


def entered_prints(wildcards):
    return files_of([one.key for one in entered()], ANALYSED)


def entered_members(wildcards):
    told = ("key", "name", "finger", "person", "position")
    return [
        {name: getattr(one, name) for name in told} | {"quality": one.groups.get("quality")}
        for one in entered()
    ]


def of_shards(files):
    return {name: expand(file, shard=range(SHARDS)) for name, file in files.items()}


ENTRANTS = details(entrants="weight_prints", ranking="weight_look_alikes")
CUT = details("studies/weight/{shard}", labels="labels", pairs="pairs", probes="probes")
SCORED = {"scores": f"{OUT}/studies/weight/{{shard}}/scores.npy"}
CONTROL = details("all_random", control="weight_probes")
CONTROL["control_scores"] = f"{OUT}/all_random/weight_scores.npy"
NEGATIVE_CONTROLS = [
    generated(f"control.negative{index:02}", kind="negative", index=index)
    for index in range(1, CONTROL_TIMES * config["null_prints"] + 1)
]
JUDGED = {"prints": ENTRANTS["entrants"]}
TRIAL = JUDGED | of_shards(SCORED | {"probes": CUT["probes"]})

step(
    "weight_roster",
    "List the prints, find those of people who were fitted to, and rank the look-alikes.",
    function="weight.entrants:entrant_tables",
    cost=(400, 60),
    each={"analysed": entered_prints},
    outputs=ENTRANTS,
    members=entered_members,
    cohort=COHORT,
    fits=UNSEEN["fits"],
)
step(
    "weight_probes",
    "Label a shard's prints, and cut probes from them.",
    function="weight.probes:probe_tables",
    cost=(400, 40),
    reads=JUDGED,
    each={"analysed": entered_prints},
    outputs=CUT,
    shards=SHARDS,
    probes=config["weight_probes"],
    **MODEL,
)
step(
    "weight_scores",
    "Score a shard's probes against every reference.",
    function="weight.scoring:scored_shard",
    cost=(1600 if config["extractor"] == "leader" else 500, 150),
    reads=JUDGED | {"probes": CUT["probes"]},
    each={"analysed": entered_prints},
    outputs=SCORED,
    matching=MATCHING,
    **UNSEEN,
)
step(
    "weight_control",
    "Cut and score the probes of all-random prints.",
    function="weight.scoring:scored_control",
    cost=(500, 100),
    each={"analysed": files_of(NEGATIVE_CONTROLS, ANALYSED)},
    outputs=CONTROL,
    probes=config["weight_probes"],
    matching=MATCHING,
    **UNSEEN,
)
study(
    "study_close_non_matches",
    "Do the labels predict high scores against other fingers?",
    last_step="close_non_matches",
    function="weight.close_non_matches:close_non_match_tables",
    cost=(500, 20),
    reads=TRIAL | CONTROL | {"pairs": of_shards(CUT)["pairs"]},
    outputs=details(fifths="weight_fifths"),
    unentered=lambda wildcards: sum(map(len, IMPRESSIONS.values()))
    - sum(map(len, unfitted_fingers())),
)
study(
    "study_coincidence",
    "Does another finger share forced minutiae more often?",
    last_step="weight_coincidence",
    function="weight.coincidence:coincidence_table",
    cost=(500, 60),
    reads=JUDGED | {"labels": of_shards(CUT)["labels"]},
    each={"analysed": entered_prints},
    fits=UNSEEN["fits"],
)
study(
    "study_ablation",
    "Does knowing the flow help the ratio?",
    last_step="weight_ablation",
    function="weight.ablation:ablation_table",
    cost=(500, 20),
    reads=TRIAL,
)
study(
    "study_matching",
    "Does MCC improve if minutiae are weighted?",
    last_step="weighted_matching",
    function="weight.weighting_summary:matching_tables",
    cost=(400, 100),
    reads=JUDGED | of_shards(CUT) | {"ranking": ENTRANTS["ranking"]},
    outputs=details(
        strengths="matching_strengths", curves="matching_curves", scores="matching_scores"
    ),
    matching=MATCHING,
)
study(
    "study_weight",
    "Is the likelihood ratio valid?",
    last_step="weight_validation",
    function="weight.validation:validation_tables",
    cost=(500, 20),
    reads=TRIAL | {"ranking": ENTRANTS["ranking"]},
    outputs=details(curves="weight_curves"),
    parts=["study_close_non_matches", "study_coincidence", "study_ablation", "study_matching"],
)
