# Whether a minutia's label recurs in another impression of the finger.

REPEATABILITY_BINS = f"{OUT}/studies/repeatability_bins.csv"


rule repeatability:
    """Align impressions of one finger, pair their minutiae, and compare the labels."""
    input:
        **PAIRED,
        prints=PAIRED_PRINTS,
    output:
        headline=reported_table("study_repeatability", category="Do the labels recur?"),
        pairs=f"{OUT}/studies/repeatability_pairs.csv",
        bins=REPEATABILITY_BINS,
    log:
        log_of("repeatability"),
    benchmark:
        benchmark_of("repeatability")
    conda:
        ENVIRONMENT
    resources:
        **needs("repeatability"),
    params:
        cylinders=given(parameters=MATCHING.get("parameters")),
        seed=config["seed"],
        code=code("repeatability"),
    script:
        "../scripts/repeatability.py"


STUDIES["study_repeatability"] = (
    "Do the labels recur?",
    {"headline": table("study_repeatability"), "bins": REPEATABILITY_BINS},
)
