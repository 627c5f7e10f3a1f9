CURVES = f"{OUT}/pair_correlation/{{key}}.csv"


rule pair_correlation:
    """Estimate the pair correlation of a print, and of patterns drawn from its models."""
    input:
        analysed=ANALYSED,
        separated=lambda wildcards: files_of(
            [wildcards.key], NULL_SEPARATED if wildcards.key in NULLS else SEPARATED
        ),
    output:
        CURVES,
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
        "../scripts/pair_correlation.py"


rule pool_pair_correlation:
    """Pool the prints' pair correlations (section 4)."""
    input:
        prints=table("prints"),
        curves=each_print(CURVES),
    output:
        curves=table("pair_correlation_by_print"),
        pooled=reported_table("pair_correlation"),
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
        "../scripts/pool_pair_correlation.py"
