# Are the posteriors calibrated? Simulations on the shown print's intensity.

CALIBRATION = "Calibration of the label priors"


rule calibration_simulate:
    """Draw patterns from the priors, and separate each under both label priors."""
    input:
        of_shown(ANALYSED),
    output:
        cases=f"{OUT}/studies/calibration_patterns.csv",
        ranks=f"{OUT}/studies/calibration_ranks.csv",
        reliability=f"{OUT}/studies/calibration_reliability.csv",
        summary=reported_table("study_calibration", category=CALIBRATION),
    log:
        log_of("calibration_simulate"),
    benchmark:
        benchmark_of("calibration_simulate")
    conda:
        ENVIRONMENT
    resources:
        **needs("calibration_simulate"),
    params:
        radii=RADII,
        priors=PARAMETER_PRIORS,
        patterns=config["calibration_patterns"],
        seed=config["seed"],
        code=code("calibration_simulate", CODE_UNUSED_BY["collapsed"]),
    script:
        "../scripts/calibration_simulate.py"


STUDIES["study_calibration"] = (
    CALIBRATION,
    {
        "ranks": rules.calibration_simulate.output.ranks,
        "reliability": rules.calibration_simulate.output.reliability,
        "cases": rules.calibration_simulate.output.cases,
        "summary": table("study_calibration"),
    },
)
