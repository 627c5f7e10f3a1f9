STUDIED = {prior: separation_files(f"studies/{prior}") for prior in ("paper", "none")}
"""The posteriors that the studies share, by label prior."""
PARAMETER_PRIORS = {name: value for name, value in PRIORS.items() if name != "label_prior"}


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
