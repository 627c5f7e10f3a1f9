# Section 7: are the random minutiae the characteristic ones?


rule twin_pairs:
    """Choose the pairs of section 7: named, synthetic, or the cohort's best look-alikes."""
    input:
        prints=OUT / "tables/prints.csv",
        analysed=of_twins(OUT / "analysis/{key}"),
    output:
        OUT / "tables/twin_pairs.csv",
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
        "../../scripts/twin_pairs.py"


rule twin_test:
    """Delete random minutiae, or as many arbitrary ones, and match the pair (section 7)."""
    input:
        pairs=OUT / "tables/twin_pairs.csv",
        analysed=of_twins(OUT / "analysis/{key}"),
        separated=of_twins(separation_in(OUT / "prints/{key}")),
    output:
        scores=OUT / "tables/twin_scores.csv",
        test=captioned(OUT / "tables/twin_test.csv"),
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
        "../../scripts/twin_test.py"
