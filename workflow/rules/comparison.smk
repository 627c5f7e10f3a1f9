CONTROLLED = (
    "prints",
    "patches",
    "regression",
    "pair_correlation",
    "fits",
    "label_pairs",
    "table1",
)
"""The tables that the all-random prints have too."""
CURVE_TABLES = ("pair_correlation_by_print", "pair_correlation", "fits")


rule comparison:
    """Set every number of the paper's sections 3 to 7 beside ours, and beside the control's."""
    input:
        tables=[table(name) for name in (*CONTROLLED, "simulation", "twin_test")],
        controls=[null_table(name) for name in CONTROLLED],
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


rule summarise_pair_correlation:
    """Read Figure 5's numbers off its curves, for the cohort and the all-random prints."""
    input:
        cohort=[table(name) for name in CURVE_TABLES],
        all_random=[null_table(name) for name in CURVE_TABLES],
    output:
        reported_table("pair_correlation_summary"),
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
        "../scripts/summarise_pair_correlation.py"
