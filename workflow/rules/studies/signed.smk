# The studies of the signed model.

RECOVERY_CELLS = [
    *expand(
        "{flow}-{density}-{percent}",
        flow=["fan", "loop", "whorl"],
        density=[300, 500],
        percent=[0, 25, 50, 75, 100],
    ),
    "lattice-0-0",
    "parallel-0-100",
]
"""Each is a flow, minutiae a million pixels, and the percent random. The last are the controls."""
RECOVERED = details("studies/recovery", row="{cell}")

step(
    "recovery",
    "Make prints with a known share of random minutiae, and estimate it.",
    function="signed.steps:cell_table",
    cost=(300, 10),
    outputs=RECOVERED,
    prints=config["recovery_prints"],
    intake=settings("extractor"),
    fitted=SIGNED_PRIORS,
)
study(
    "study_recovery",
    "Is a known share of random minutiae recovered?",
    last_step="recovery_pool",
    function="signed.steps:recovery_table",
    cost=(300, 0.2),
    reads={"cells": expand(RECOVERED["row"], cell=RECOVERY_CELLS)},
    headline="cells",
    drawn_in="signed",
    intake=settings("extractor"),
)

study(
    "study_signs",
    "Do neighbouring minutiae point the same way?",
    last_step="signs",
    function="signed.steps:signs_table",
    cost=(400, 5),
    reads={"prints": table("prints")},
    each=of_cohort_and(NULLS + POSITIVE_CONTROLS, analysed=ANALYSED),
    headline="table",
    drawn_in="signed",
    random=NULLS,
    forced=POSITIVE_CONTROLS,
)

study(
    "study_chance",
    "Does p_chance predict what another finger shares?",
    last_step="chance",
    function="signed.steps:chance_tables",
    cost=(400, 20),
    reads={"prints": table("prints")},
    each=of_cohort_and([], **LABELLED),
    outputs=details(trials="chance_trials"),
    drawn_in="signed",
    fitted=SIGNED_PRIORS,
)

study(
    "study_evenness",
    "Are random minutiae spread evenly?",
    last_step="evenness",
    function="signed.steps:evenness_tables",
    cost=(400, 30),
    reads={"prints": table("prints")},
    each=of_cohort_and([], analysed=ANALYSED, signed=LABELLED["signed"]),
    outputs={"groups": table("shares_by_column"), **details(cells="evenness_map")},
    drawn_in="signed",
    controls=config["recovery_prints"],
    intake=settings("extractor"),
    fitted=SIGNED_PRIORS,
)

study(
    "study_cohort",
    "How many of the cohort's minutiae are random?",
    last_step="cohort_shares",
    function="signed.steps:share_table",
    cost=(300, 1),
    reads=ROSTERS | {"pooled": table("cohort_share"), "null_pooled": null_table("cohort_share")},
    each=of_cohort_and(NULLS, **{prior: files[0] for prior, files in STUDIED.items()}),
    shows={"prints": table("print_shares")},
    drawn_in="signed",
)
