# The studies of pairs of prints.

STUDY_TWINS = synthetic_twins(config["study_pairs"])
LOOK_ALIKES = details(ranking="look_alikes")

step(
    "look_alike_ranking",
    "Rank pairs of different fingers by how well their orientation fields agree.",
    function="pairs.pairings:ranking_table",
    cost=(240, 13),
    reads={"prints": PAIRED_PRINTS},
    each=of_cohort_and(SECOND_IMPRESSIONS, analysed=ANALYSED),
    outputs=LOOK_ALIKES,
)
study(
    "study_twins",
    "Does the twin test give the same result for pairs that are not twins?",
    last_step="twin_kinds",
    function="pairs.twin_kinds:twin_tables",
    cost=(330, 100),
    reads={"prints": PAIRED_PRINTS, "published": HOME / "report" / "published.tsv", **LOOK_ALIKES},
    each=of_cohort_and([*SECOND_IMPRESSIONS, *sum(STUDY_TWINS, [])], **OF_A_PRINT),
    outputs=details(effects="twin_effects"),
    twins=STUDY_TWINS,
    pairs=config["study_pairs"],
    draws=config["study_draws"],
    matching=MATCHING,
)

study(
    "study_repeatability",
    "Does a minutia get the same label in another impression?",
    last_step="repeatability",
    function="pairs.repeatability_summary:repeatability_tables",
    cost=(260, 14),
    reads={"prints": PAIRED_PRINTS},
    each=of_cohort_and(SECOND_IMPRESSIONS, **LABELLED),
    outputs=details(pairs="repeatability_pairs", bins="repeatability_bins"),
    cylinders={"parameters": MATCHING["parameters"]},
)
