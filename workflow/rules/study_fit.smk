# Does the model fit? Global envelope tests, and their level and power on simulations.

MODEL_FIT = "Goodness of fit"
FIT_CURVES = f"{OUT}/studies/fit/{{key}}/curves.npz"


rule fit_curves:
    """Estimate the pair correlation of a print, and of simulations from its posterior."""
    input:
        analysed=ANALYSED,
        separated=STUDIED["none"],
    output:
        FIT_CURVES,
    log:
        log_of("fit_curves/{key}"),
    benchmark:
        benchmark_of("fit_curves/{key}")
    conda:
        ENVIRONMENT
    resources:
        **needs("fit_curves"),
    params:
        draws=config["envelope_draws"],
        seed=config["seed"],
        code=code("fit_curves", CODE_UNUSED_BY["collapsed"]),
    script:
        "../scripts/fit_curves.py"


rule fit_simulate:
    """Fit and test simulated patterns, from the model and from a wrong one."""
    input:
        of_shown(ANALYSED),
    output:
        f"{OUT}/studies/fit_simulations.csv",
    log:
        log_of("fit_simulate"),
    benchmark:
        benchmark_of("fit_simulate")
    conda:
        ENVIRONMENT
    resources:
        **needs("fit_simulate"),
    params:
        radii=RADII,
        priors=PARAMETER_PRIORS,
        patterns=config["level_patterns"],
        draws=config["envelope_draws"],
        seed=config["seed"],
        code=code("fit_simulate", CODE_UNUSED_BY["collapsed"]),
    script:
        "../scripts/fit_simulate.py"


rule fit_pool:
    """Test each print, the cohort on one impression a finger, and the all-random prints."""
    input:
        prints=table("prints"),
        curves=each_print(FIT_CURVES),
        null_prints=lambda wildcards: NULL_PRINTS,
        null_curves=lambda wildcards: files_of(NULLS, FIT_CURVES),
        simulations=rules.fit_simulate.output[0],
    output:
        tests=f"{OUT}/studies/fit_by_print.csv",
        envelope=f"{OUT}/studies/fit_envelope.csv",
        null_envelope=f"{OUT}/all_random/fit_envelope.csv",
        rates=f"{OUT}/studies/fit_rates.csv",
        summary=reported_table("study_fit", category=MODEL_FIT),
    log:
        log_of("fit_pool"),
    benchmark:
        benchmark_of("fit_pool")
    conda:
        ENVIRONMENT
    resources:
        **needs("fit_pool"),
    params:
        draws=config["envelope_draws"],
        code=code("fit_pool", CODE_UNUSED_BY["collapsed"]),
    script:
        "../scripts/fit_pool.py"


STUDIES["study_fit"] = (
    MODEL_FIT,
    {
        name: getattr(rules.fit_pool.output, name)
        for name in ("tests", "envelope", "rates", "null_envelope")
    },
)
