# The paper's model under controls.

MODEL = {"radii": RADII, "priors": PARAMETER_PRIORS}
ROSTERS = {"prints": table("prints"), "null_prints": NULL_PRINTS}

study(
    "study_calibration",
    "Do the probabilities mean what they say?",
    last_step="calibration_simulate",
    function="model.calibration:calibration_tables",
    cost=(230, 15),
    reads={"analysed": of_shown(ANALYSED)},
    headline="summary",
    outputs=details(
        cases="calibration_patterns",
        ranks="calibration_ranks",
        reliability="calibration_reliability",
    ),
    patterns=config["calibration_patterns"],
    **MODEL,
)

SCANNED = details("studies/distance/{key}", evidence="evidence", curves="curves")
SCANNED_SIMULATIONS = details(simulations="distance_simulations")
step(
    "distance_scan",
    "Compute a print's marginal likelihood and fitted pair correlation at each R / h.",
    function="model.distance:print_tables",
    cost=(280, 2.3),
    reads={"analysed": ANALYSED},
    outputs=SCANNED,
    draws=config["model_draws"],
    **MODEL,
)
step(
    "distance_simulate",
    "Compute the same marginal likelihoods for patterns whose R is known.",
    function="model.distance:simulation_table",
    cost=(250, 36),
    reads={"analysed": of_shown(ANALYSED)},
    outputs=SCANNED_SIMULATIONS,
    patterns=config["recovery_patterns"],
    **MODEL,
)
study(
    "study_distance",
    "How far do minutiae repel?",
    last_step="distance_pool",
    function="model.distance_summary:distance_tables",
    cost=(160, 2),
    reads=ROSTERS | SCANNED_SIMULATIONS,
    each=of_cohort_and(NULLS, **SCANNED),
    outputs=details(
        evidence="distance_evidence",
        modes="distance_by_print",
        posterior="distance_posterior",
        curves="distance_pair_correlation",
        recovery="distance_recovery",
    )
    | details(
        "all_random", null_posterior="distance_posterior", null_curves="distance_pair_correlation"
    ),
    basis="(a) to (d): {curves} Null: {null_curves} (e): {recovery}",
    radii=RADII,
)

SWEPT = details("studies/smoothing/{key}", patches="patches", counts="counts")
FIRST_OF_FINGER = {PRINTS[key].finger: key for key in reversed(KEYS)}
step(
    "smoothing_sweep",
    "Make a print's mu anew with each kernel and estimator; sample a finger's first print.",
    function="model.smoothing:print_tables",
    cost=(280, 2.6),
    reads={"analysed": ANALYSED},
    outputs=SWEPT,
    sampled=lambda wildcards: wildcards.key in NULLS
    or PRINTS[wildcards.key].finger is None
    or FIRST_OF_FINGER[PRINTS[wildcards.key].finger] == wildcards.key,
    patch_area=config["patch_area"],
    **MODEL,
)
study(
    "study_smoothing",
    "How much do the results depend on the smoothing of mu?",
    last_step="smoothing_pool",
    function="model.smoothing_summary:smoothing_tables",
    cost=(210, 3),
    reads=ROSTERS,
    each=of_cohort_and(NULLS + POSITIVE_CONTROLS, **SWEPT),
    outputs=details(sweep="smoothing_sweep"),
    positive=POSITIVE_CONTROLS,
)

FIT_CURVES = {"curves": f"{OUT}/studies/fit/{{key}}/curves.npz"}
FIT_SIMULATIONS = details(simulations="fit_simulations")
step(
    "fit_curves",
    "Estimate the pair correlation of a print, and of simulations from its posterior.",
    function="model.model_fit:print_curves",
    cost=(290, 0.3),
    reads={"analysed": ANALYSED, "separation": STUDIED["none"]},
    outputs=FIT_CURVES,
    draws=config["envelope_draws"],
)
step(
    "fit_simulate",
    "Fit and test simulated patterns, from the model and from a wrong one.",
    function="model.fit_level:simulation_table",
    cost=(270, 80),
    reads={"analysed": of_shown(ANALYSED)},
    outputs=FIT_SIMULATIONS,
    patterns=config["level_patterns"],
    draws=config["envelope_draws"],
    **MODEL,
)
study(
    "study_fit",
    "Does the model fit?",
    last_step="fit_pool",
    function="model.fit_level:fit_tables",
    cost=(200, 2),
    reads=ROSTERS | FIT_SIMULATIONS,
    each=of_cohort_and(NULLS, **FIT_CURVES),
    outputs=details(tests="fit_by_print", envelope="fit_envelope", rates="fit_rates")
    | details("all_random", null_envelope="fit_envelope"),
    basis="(a), (b): {tests} Null: {null_envelope} (c): {rates}",
    draws=config["envelope_draws"],
)
