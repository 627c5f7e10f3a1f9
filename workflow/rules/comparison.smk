COMPARED = ("prints", "patches", "regression", "pair_correlation", "fits", "simulation", "label_pairs", "table1", "twin_test")


rule comparison:
    """Set every number of the paper's sections 3 to 7 beside ours."""
    input:
        tables=[table(name) for name in COMPARED],
        published=HOME / "report" / "published.tsv",
    output:
        plain=table("comparison"),
        annotated=reported_table("comparison_annotated"),
    log:
        log_of("comparison"),
    benchmark:
        benchmark_of("comparison")
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        code=code("comparison"),
    script:
        "../scripts/comparison.py"
