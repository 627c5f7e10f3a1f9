# Which interaction distance do the prints choose, and are there random minutiae at all?

DISTANCE = "The interaction distance"
DISTANCE_EVIDENCE = f"{OUT}/studies/distance/{{key}}/evidence.csv"
DISTANCE_CURVES = f"{OUT}/studies/distance/{{key}}/curves.csv"


rule distance_scan:
    """Compute a print's marginal likelihood and fitted pair correlation at each R / h."""
    input:
        ANALYSED,
    output:
        evidence=DISTANCE_EVIDENCE,
        curves=DISTANCE_CURVES,
    log:
        log_of("distance_scan/{key}"),
    benchmark:
        benchmark_of("distance_scan/{key}")
    conda:
        ENVIRONMENT
    resources:
        **needs("distance_scan"),
    params:
        radii=RADII,
        priors=PARAMETER_PRIORS,
        draws=config["model_draws"],
        seed=config["seed"],
        code=code("distance_scan", CODE_UNUSED_BY["collapsed"]),
    script:
        "../scripts/distance_scan.py"


rule distance_simulate:
    """Compute the same marginal likelihoods for patterns whose R is known."""
    input:
        of_shown(ANALYSED),
    output:
        f"{OUT}/studies/distance_simulations.csv",
    log:
        log_of("distance_simulate"),
    benchmark:
        benchmark_of("distance_simulate")
    conda:
        ENVIRONMENT
    resources:
        **needs("distance_simulate"),
    params:
        radii=RADII,
        priors=PARAMETER_PRIORS,
        patterns=config["recovery_patterns"],
        seed=config["seed"],
        code=code("distance_simulate", CODE_UNUSED_BY["collapsed"]),
    script:
        "../scripts/distance_simulate.py"


rule distance_pool:
    """Pool the evidence over fingers, and compare the fitted pair correlations."""
    input:
        prints=table("prints"),
        evidence=each_print(DISTANCE_EVIDENCE),
        curves=each_print(DISTANCE_CURVES),
        null_prints=lambda wildcards: NULL_PRINTS,
        null_evidence=lambda wildcards: files_of(NULLS, DISTANCE_EVIDENCE),
        null_curves=lambda wildcards: files_of(NULLS, DISTANCE_CURVES),
        simulations=rules.distance_simulate.output[0],
    output:
        evidence=f"{OUT}/studies/distance_evidence.csv",
        modes=f"{OUT}/studies/distance_by_print.csv",
        posterior=f"{OUT}/studies/distance_posterior.csv",
        curves=f"{OUT}/studies/distance_pair_correlation.csv",
        recovery=f"{OUT}/studies/distance_recovery.csv",
        null_posterior=f"{OUT}/all_random/distance_posterior.csv",
        null_curves=f"{OUT}/all_random/distance_pair_correlation.csv",
        summary=reported_table("study_distance", category=DISTANCE),
    log:
        log_of("distance_pool"),
    benchmark:
        benchmark_of("distance_pool")
    conda:
        ENVIRONMENT
    resources:
        **needs("distance_pool"),
    params:
        radii=RADII,
        seed=config["seed"],
        code=code("distance_pool", CODE_UNUSED_BY["collapsed"]),
    script:
        "../scripts/distance_pool.py"


STUDIES["study_distance"] = (
    DISTANCE,
    {
        name: getattr(rules.distance_pool.output, name)
        for name in ("evidence", "posterior", "curves", "recovery", "null_posterior", "null_curves")
    },
)
