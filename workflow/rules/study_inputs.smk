# What the studies share: posteriors, controls, and the built-in cohort's second impressions.

STUDIED = {prior: separation_files(f"studies/{prior}") for prior in ("paper", "none")}
"""The posteriors that the studies share, by label prior."""
PARAMETER_PRIORS = {name: value for name, value in PRIORS.items() if name != "label_prior"}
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


rule study_posteriors:
    """Run the collapsed sampler on a print's minutiae under both label priors."""
    input:
        ANALYSED,
    output:
        **STUDIED,
    log:
        log_of("study_posteriors/{key}"),
    benchmark:
        benchmark_of("study_posteriors/{key}")
    conda:
        ENVIRONMENT
    resources:
        **needs("study_posteriors"),
    params:
        radii=RADII,
        priors=PARAMETER_PRIORS,
        seed=config["seed"],
        code=code("study_posteriors", CODE_UNUSED_BY["collapsed"]),
    script:
        "../scripts/study_posteriors.py"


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
