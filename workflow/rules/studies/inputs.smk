# What the studies share: posteriors, controls, and the built-in cohort's second impressions.

STUDIED = {prior: separation_in(OUT / "studies" / prior / "{key}") for prior in ("paper", "none")}
"""The posteriors that the studies share, by label prior."""
NULL_PRINTS = null_table("study_prints")
SECOND_IMPRESSIONS = {
    key: PRINTS[key].finger
    for key in [built_in_print(number + 1, 2) for number in range(len(KEYS)) if BUILT_IN]
}
POSITIVE_CONTROLS = [
    generated(f"control.positive{index:02}", kind="positive", index=index)
    for index in range(1, config["control_prints"] + 1)
]
OF_A_PRINT = {"analysed": ANALYSED, "signed": SIGNED, **STUDIED}
LABELLED = {name: files if name == "analysed" else files[1] for name, files in OF_A_PRINT.items()}
"""With the tables of labels, and not the whole posteriors."""
PAIRED_PRINTS = f"{OUT}/studies/paired_prints.csv"


rule paired_prints:
    """List the prints that the studies of pairs draw on, each with its finger."""
    input:
        prints=table("prints"),
        added=each_of(SECOND_IMPRESSIONS, ANALYSED),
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
        "../../scripts/paired_prints.py"


use rule null_roster as null_study_roster with:
    input:
        each_of(NULLS, ANALYSED),
    output:
        NULL_PRINTS,
    log:
        log_of("null_study_roster"),
    benchmark:
        benchmark_of("null_study_roster")


use rule signed_cohort as null_signed_cohort with:
    input:
        prints=NULL_PRINTS,
        signed=each_of(NULLS, SIGNED),
    output:
        null_table("cohort_share"),
        null_table("print_shares"),
    log:
        log_of("null_signed_cohort"),
    benchmark:
        benchmark_of("null_signed_cohort")
