# What the ridges add to the weight of evidence, on the prints that study_weight judges.

RIDGE_FLAWS = details(flaws="ridges_flaws")

step(
    "ridges_flaws",
    "Give different fingers the same dirt, ghost, lines or blocks, and compare them.",
    function="ridges.flaws:flaw_table",
    cost=(600, 60),
    reads=JUDGED,
    each={"analysed": entered_prints},
    outputs=RIDGE_FLAWS,
    fits=UNSEEN["fits"],
)
study(
    "study_ridges",
    "Do the ridges identify a fragment?",
    last_step="ridges_discs",
    function="ridges.trial:disc_table",
    cost=(900, 240),
    reads=JUDGED | {"ranking": ENTRANTS["ranking"]},
    each={"analysed": entered_prints},
    shows=RIDGE_FLAWS,
    discs=config["weight_probes"],
    fits=UNSEEN["fits"],
)
