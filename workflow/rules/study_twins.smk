# The deletion test over many pairs of several kinds, and what the studies of pairs share.

SECOND_IMPRESSIONS = {
    key: PRINTS[key].finger
    for key in [built_in_print(number + 1, 2) for number in range(len(KEYS)) if BUILT_IN]
}
STUDY_TWINS = synthetic_twins(config["study_pairs"])
OF_A_PRINT = {"analysed": ANALYSED, "signed": SIGNED, **STUDIED}
PAIRED = {
    name: lambda wildcards, files=files: files_of([*usable(), *SECOND_IMPRESSIONS], files)
    for name, files in OF_A_PRINT.items()
}
"""Input functions for the cohort's prints, with the built-in cohort's second impressions."""
LOOK_ALIKE_RANKING = f"{OUT}/studies/look_alikes.csv"
PAIRED_PRINTS = f"{OUT}/studies/paired_prints.csv"
TWIN_EFFECTS = f"{OUT}/studies/twin_effects.csv"


rule paired_prints:
    """List the prints that the studies of pairs draw on, each with its finger."""
    input:
        prints=table("prints"),
        added=files_of(SECOND_IMPRESSIONS, ANALYSED),
    output:
        PAIRED_PRINTS,
    log:
        log_of("paired_prints"),
    benchmark:
        benchmark_of("paired_prints")
    conda:
        ENVIRONMENT
    resources:
        **needs("paired_prints"),
    params:
        cohort=COHORT,
        fingers=list(SECOND_IMPRESSIONS.values()),
        code=code("paired_prints"),
    script:
        "../scripts/paired_prints.py"


rule look_alike_ranking:
    """Rank pairs of different fingers by how well their orientation fields agree."""
    input:
        prints=PAIRED_PRINTS,
        analysed=PAIRED["analysed"],
    output:
        LOOK_ALIKE_RANKING,
    log:
        log_of("look_alike_ranking"),
    benchmark:
        benchmark_of("look_alike_ranking")
    conda:
        ENVIRONMENT
    resources:
        **needs("look_alike_ranking"),
    params:
        code=code("look_alike_ranking"),
    script:
        "../scripts/look_alike_ranking.py"


rule twin_kinds:
    """Run the deletion test on twins, look-alikes, unrelated fingers and repeated impressions."""
    input:
        **PAIRED,
        **{
            f"twins_{name}": files_of(sum(STUDY_TWINS, []), files)
            for name, files in OF_A_PRINT.items()
        },
        prints=PAIRED_PRINTS,
        ranking=LOOK_ALIKE_RANKING,
        published=HOME / "report" / "published.tsv",
    output:
        headline=reported_table("study_twins", category="Is the twin result about twins?"),
        effects=TWIN_EFFECTS,
    log:
        log_of("twin_kinds"),
    benchmark:
        benchmark_of("twin_kinds")
    conda:
        ENVIRONMENT
    resources:
        **needs("twin_kinds"),
    params:
        twins=STUDY_TWINS,
        pairs=config["study_pairs"],
        draws=config["study_draws"],
        matching=MATCHING,
        seed=config["seed"],
        code=code("twin_kinds"),
    script:
        "../scripts/twin_kinds.py"


STUDIES["study_twins"] = (
    "Is the twin result about twins?",
    {"headline": table("study_twins"), "effects": TWIN_EFFECTS},
)
