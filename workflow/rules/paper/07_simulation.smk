# Section 6: MiSeal on simulated patterns, whose parameters and labels are known.


rule simulate:
    """Draw parameters and a pattern on a print's intensity, and run MiSeal on it (section 6)."""
    input:
        OUT / "analysis/{key}",
    output:
        separation_in(OUT / "simulation/{key}"),
    log:
        log_of("simulate/{key}"),
    benchmark:
        benchmark_of("simulate/{key}")
    conda:
        ENVIRONMENT
    resources:
        **needs("simulate"),
    params:
        radii=RADII,
        priors=PRIORS,
        sampling=SAMPLING,
        seed=config["seed"],
        code=code("simulate", CODE_UNUSED_BY[config["sampler"]]),
    script:
        "../../scripts/simulate.py"


rule score_simulations:
    """Set the estimates beside the truth."""
    input:
        prints=OUT / "tables/prints.csv",
        simulated=each_print(separation_in(OUT / "simulation/{key}")),
    output:
        captioned(OUT / "tables/simulation.csv"),
    log:
        log_of("score_simulations"),
    benchmark:
        benchmark_of("score_simulations")
    conda:
        ENVIRONMENT
    resources:
        **needs("score_simulations"),
    params:
        code=code("score_simulations"),
    script:
        "../../scripts/score_simulations.py"
