# Whether weighting minutiae by characteristicness lowers the matcher's error.

MATCHING_DETAILS = {name: f"{OUT}/studies/matching_{name}.csv" for name in ("strengths", "curves")}


rule weighted_matching:
    """Score genuine and impostor pairs under each weighting, and cross-validate the choice."""
    input:
        **{name: PAIRED[name] for name in ("analysed", "none", "signed")},
        prints=PAIRED_PRINTS,
        ranking=LOOK_ALIKE_RANKING,
    output:
        **MATCHING_DETAILS,
        headline=reported_table("study_matching", category="Do the labels help matching?"),
        scores=f"{OUT}/studies/matching_scores.csv",
    log:
        log_of("weighted_matching"),
    benchmark:
        benchmark_of("weighted_matching")
    conda:
        ENVIRONMENT
    resources:
        **needs("weighted_matching"),
    params:
        matching=MATCHING,
        seed=config["seed"],
        code=code("weighted_matching"),
    script:
        "../scripts/weighted_matching.py"


STUDIES["study_matching"] = (
    "Do the labels help matching?",
    {"headline": table("study_matching"), **MATCHING_DETAILS},
)
