# Every number that the paper quotes, beside ours.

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


rule comparison:
    """Set every number of the paper's sections 3 to 7 beside ours, and beside the control's."""
    input:
        after_the_roster,
        tables=[OUT / f"tables/{name}.csv" for name in (*CONTROLLED, "simulation", "twin_test")],
        controls=[OUT / f"all_random/{name}.csv" for name in CONTROLLED],
        published=HOME / "report" / "published.tsv",
    output:
        plain=OUT / "tables/comparison.csv",
        annotated=captioned(OUT / "tables/comparison_annotated.csv"),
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
        "../../scripts/comparison.py"
