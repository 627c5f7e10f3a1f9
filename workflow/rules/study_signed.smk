# The studies of the signed model.

SIGNED_STUDIES = {
    "study_recovery": "Recovery of known shares",
    "study_signs": "Directions of neighbours",
    "study_chance": "Chance correspondence",
    "study_cohort": "The cohort's share of random minutiae",
}
RECOVERY_CELLS = [
    *expand(
        "{flow}-{density}-{percent}",
        flow=["fan", "loop", "whorl"],
        density=[300, 500],
        percent=[0, 25, 50, 75, 100],
    ),
    "lattice-0-0",
    "parallel-0-100",
]
"""Each is a flow, minutiae a million pixels, and the percent random. The last are the controls."""
RECOVERED = f"{OUT}/studies/recovery/{{cell}}.csv"


rule recovery:
    """Make prints with a known share of random minutiae, and estimate it."""
    input:
        after_the_roster,
    output:
        RECOVERED,
    log:
        log_of("recovery/{cell}"),
    benchmark:
        benchmark_of("recovery/{cell}")
    conda:
        ENVIRONMENT
    resources:
        **needs("recovery"),
    params:
        prints=config["recovery_prints"],
        intake=settings("extractor"),
        seed=config["seed"],
        priors=SIGNED_PRIORS,
        code=code("recovery", CODE_UNUSED_BY["collapsed"]),
    script:
        "../scripts/recovery.py"


rule recovery_pool:
    """Tabulate every kind of print."""
    input:
        expand(RECOVERED, cell=RECOVERY_CELLS),
    output:
        reported_table("study_recovery", category=SIGNED_STUDIES["study_recovery"]),
    log:
        log_of("recovery_pool"),
    benchmark:
        benchmark_of("recovery_pool")
    conda:
        ENVIRONMENT
    resources:
        **needs("recovery_pool"),
    params:
        intake=settings("extractor"),
        code=code("recovery_pool"),
    script:
        "../scripts/recovery_pool.py"


use rule signed_cohort as null_signed_cohort with:
    input:
        prints=NULL_PRINTS,
        signed=files_of(NULLS, SIGNED),
    output:
        null_table("cohort_share"),
        null_table("print_shares"),
    log:
        log_of("null_signed_cohort"),
    benchmark:
        benchmark_of("null_signed_cohort")


rule cohort_shares:
    """Set each model's share of random minutiae beside its share on all-random prints."""
    input:
        **{
            prior: lambda wildcards, files=files: files_of([*usable(), *NULLS], files)
            for prior, files in STUDIED.items()
        },
        prints=table("prints"),
        pooled=table("cohort_share"),
        null_prints=NULL_PRINTS,
        null_pooled=null_table("cohort_share"),
    output:
        reported_table("study_cohort", category=SIGNED_STUDIES["study_cohort"]),
    log:
        log_of("cohort_shares"),
    benchmark:
        benchmark_of("cohort_shares")
    conda:
        ENVIRONMENT
    resources:
        **needs("cohort_shares"),
    params:
        code=code("cohort_shares"),
    script:
        "../scripts/cohort_shares.py"


rule chance:
    """Test which probability foretells the minutiae that look-alike fingers share."""
    input:
        **{name: each_print(files) for name, files in OF_A_PRINT.items()},
        prints=table("prints"),
    output:
        headline=reported_table("study_chance", category=SIGNED_STUDIES["study_chance"]),
        trials=f"{OUT}/studies/chance_trials.csv",
    log:
        log_of("chance"),
    benchmark:
        benchmark_of("chance")
    conda:
        ENVIRONMENT
    resources:
        **needs("chance"),
    params:
        seed=config["seed"],
        priors=SIGNED_PRIORS,
        code=code("chance"),
    script:
        "../scripts/chance.py"


rule signs:
    """Count the pairs of minutiae that point opposite ways."""
    input:
        prints=table("prints"),
        cohort=each_print(ANALYSED),
        random=files_of(NULLS, ANALYSED),
        forced=files_of(POSITIVE_CONTROLS, ANALYSED),
    output:
        reported_table("study_signs", category=SIGNED_STUDIES["study_signs"]),
    log:
        log_of("signs"),
    benchmark:
        benchmark_of("signs")
    conda:
        ENVIRONMENT
    resources:
        **needs("signs"),
    params:
        seed=config["seed"],
        code=code("signs"),
    script:
        "../scripts/signs.py"


for name, title in SIGNED_STUDIES.items():
    more = {"prints": table("print_shares")} if name == "study_cohort" else {}
    STUDIES[name] = (title, {"headline": table(name), **more})
