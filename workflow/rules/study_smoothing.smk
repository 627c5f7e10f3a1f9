# How much of the share of random minutiae is the smoothing of mu? With two controls.

SMOOTHING = "Smoothing and the two controls"
SWEPT_PATCHES = f"{OUT}/studies/smoothing/{{key}}/patches.csv"
SWEPT_COUNTS = f"{OUT}/studies/smoothing/{{key}}/counts.csv"
POSITIVE_CONTROLS = [
    generated(f"control.positive{index:02}", kind="positive", index=index)
    for index in range(1, config["control_prints"] + 1)
]
FIRST_OF_FINGER = {PRINTS[key].finger: key for key in reversed(KEYS)}


rule smoothing_sweep:
    """Make a print's mu anew with each kernel and estimator; sample a finger's first print."""
    input:
        ANALYSED,
    output:
        patches=SWEPT_PATCHES,
        counts=SWEPT_COUNTS,
    log:
        log_of("smoothing_sweep/{key}"),
    benchmark:
        benchmark_of("smoothing_sweep/{key}")
    conda:
        ENVIRONMENT
    resources:
        **needs("smoothing_sweep"),
    params:
        sampled=lambda wildcards: wildcards.key in NULLS
        or PRINTS[wildcards.key].finger is None
        or FIRST_OF_FINGER[PRINTS[wildcards.key].finger] == wildcards.key,
        radii=RADII,
        priors=PARAMETER_PRIORS,
        seed=config["seed"],
        code=code("smoothing_sweep", CODE_UNUSED_BY["collapsed"]),
    script:
        "../scripts/smoothing_sweep.py"


rule smoothing_pool:
    """Regress and pool each setting, for the cohort and for each control."""
    input:
        prints=table("prints"),
        cohort=each_print(SWEPT_PATCHES, SWEPT_COUNTS),
        null_prints=lambda wildcards: NULL_PRINTS,
        negative=lambda wildcards: files_of(NULLS, SWEPT_PATCHES, SWEPT_COUNTS),
        positive=files_of(POSITIVE_CONTROLS, SWEPT_PATCHES, SWEPT_COUNTS),
    output:
        sweep=f"{OUT}/studies/smoothing_sweep.csv",
        summary=reported_table("study_smoothing", category=SMOOTHING),
    log:
        log_of("smoothing_pool"),
    benchmark:
        benchmark_of("smoothing_pool")
    conda:
        ENVIRONMENT
    resources:
        **needs("smoothing_pool"),
    params:
        code=code("smoothing_pool", CODE_UNUSED_BY["collapsed"]),
    script:
        "../scripts/smoothing_pool.py"


STUDIES["study_smoothing"] = (
    SMOOTHING,
    {"sweep": rules.smoothing_pool.output.sweep, "summary": table("study_smoothing")},
)
