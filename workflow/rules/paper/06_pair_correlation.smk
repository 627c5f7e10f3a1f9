# Section 4: do minutiae keep their distance from each other?

CURVE_TABLES = ("pair_correlation_by_print", "pair_correlation", "fits")


rule pair_correlation:
    """Estimate the pair correlation of a print, and of patterns drawn from its models."""
    input:
        analysed=OUT / "analysis/{key}",
        separated=lambda wildcards: files_of(
            [wildcards.key],
            NULL_SEPARATED if wildcards.key in NULLS else separation_in(OUT / "prints/{key}"),
        ),
    output:
        OUT / "pair_correlation/{key}.csv",
    log:
        log_of("pair_correlation/{key}"),
    benchmark:
        benchmark_of("pair_correlation/{key}")
    conda:
        ENVIRONMENT
    resources:
        **needs("pair_correlation"),
    params:
        by_spatstat=lambda wildcards: wildcards.key not in NULLS,
        draws=config["model_draws"],
        seed=config["seed"],
        code=code("pair_correlation"),
    script:
        "../../scripts/pair_correlation.py"


rule pool_pair_correlation:
    """Pool the prints' pair correlations (section 4)."""
    input:
        prints=OUT / "tables/prints.csv",
        curves=each_print(OUT / "pair_correlation/{key}.csv"),
    output:
        curves=OUT / "tables/pair_correlation_by_print.csv",
        pooled=captioned(OUT / "tables/pair_correlation.csv"),
    log:
        log_of("pool_pair_correlation"),
    benchmark:
        benchmark_of("pool_pair_correlation")
    conda:
        ENVIRONMENT
    resources:
        **needs("pool_pair_correlation"),
    params:
        code=code("pool_pair_correlation"),
    script:
        "../../scripts/pool_pair_correlation.py"


rule summarise_pair_correlation:
    """Read Figure 5's numbers off its curves, for the cohort and the all-random prints."""
    input:
        after_the_roster,
        cohort=[OUT / f"tables/{name}.csv" for name in CURVE_TABLES],
        all_random=[OUT / f"all_random/{name}.csv" for name in CURVE_TABLES],
    output:
        captioned(OUT / "tables/pair_correlation_summary.csv"),
    log:
        log_of("summarise_pair_correlation"),
    benchmark:
        benchmark_of("summarise_pair_correlation")
    conda:
        ENVIRONMENT
    resources:
        **needs("summarise_pair_correlation"),
    params:
        code=code("summarise_pair_correlation"),
    script:
        "../../scripts/summarise_pair_correlation.py"
