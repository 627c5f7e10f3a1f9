COMPARED = (
    "prints",
    "patches",
    "regression",
    "pair_correlation",
    "fits",
    "simulation",
    "label_pairs",
    "table1",
    "twin_test",
)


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
    conda:
        ENVIRONMENT
    resources:
        **needs("comparison"),
    params:
        code=code("comparison"),
    script:
        "../scripts/comparison.py"
