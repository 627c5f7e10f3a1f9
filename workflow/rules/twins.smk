rule twin_pairs:
    """Choose the pairs of section 7: named, synthetic, or the cohort's best look-alikes."""
    input:
        prints=table("prints"),
        analysed=of_twins(ANALYSED),
    output:
        table("twin_pairs"),
    log:
        log_of("twin_pairs"),
    benchmark:
        benchmark_of("twin_pairs")
    conda:
        ENVIRONMENT
    resources:
        **needs("twin_pairs"),
    params:
        kind=TWIN_KIND,
        pairs=lambda wildcards: usable_twins(),
        code=code("twin_pairs"),
    script:
        "../scripts/twin_pairs.py"


rule twin_test:
    """Delete random minutiae, or as many arbitrary ones, and match the pair (section 7)."""
    input:
        pairs=table("twin_pairs"),
        analysed=of_twins(ANALYSED),
        separated=of_twins(SEPARATED),
    output:
        scores=table("twin_scores"),
        test=reported_table("twin_test"),
    log:
        log_of("twin_test"),
    benchmark:
        benchmark_of("twin_test")
    conda:
        ENVIRONMENT
    resources:
        **needs("twin_test"),
    params:
        draws=config["twin_draws"],
        matching=MATCHING,
        seed=config["seed"],
        code=code("twin_test"),
    script:
        "../scripts/twin_test.py"
