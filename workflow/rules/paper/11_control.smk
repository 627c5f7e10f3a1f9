# Our control for the paper's numbers: the same statistics on prints whose minutiae are all random.

NULLS = [f"control.random{number:02}" for number in range(1, config["null_prints"] + 1)]
"""All serve the studies. Their analyses lie among the cohort's, so any rule of one print fits."""
PAPER_NULLS = NULLS[: 10 if BUILT_IN else max(len(KEYS), 10)]
"""More than a real cohort has would add cost, and little precision to their difference."""
NULL_INTAKE = settings("kernel", "smoothing", "estimator", "extractor")
NULL_SEPARATED = separation_in(OUT / "studies" / config["label_prior"] / "{key}")


rule null_density:
    """Find the intensity of random minutiae that gives as many as the cohort has."""
    input:
        OUT / "tables/patches.csv",
    output:
        OUT / "all_random/density.csv",
    log:
        log_of("null_density"),
    benchmark:
        benchmark_of("null_density")
    conda:
        ENVIRONMENT
    resources:
        **needs("null_density"),
    params:
        intake=NULL_INTAKE,
        pilots=min(len(NULLS), 4),
        seed=config["seed"],
        code=code("null_density"),
    script:
        "../../scripts/null_density.py"


rule null_print:
    """Make an all-random print, and analyse it."""
    input:
        OUT / "all_random/density.csv",
    output:
        directory(OUT / "analysis/{key}"),
    log:
        log_of("null_print/{key}"),
    benchmark:
        benchmark_of("null_print/{key}")
    wildcard_constraints:
        key=r"control\.random\d+",
    conda:
        ENVIRONMENT
    resources:
        **needs("null_print"),
    params:
        intake=NULL_INTAKE,
        seed=config["seed"],
        code=code("null_print"),
    script:
        "../../scripts/null_print.py"


ruleorder: null_print > analyse


rule null_roster:
    """List the all-random prints that stand beside the paper's numbers."""
    input:
        each_of(PAPER_NULLS, OUT / "analysis/{key}"),
    output:
        OUT / "all_random/prints.csv",
    log:
        log_of("null_roster"),
    benchmark:
        benchmark_of("null_roster")
    conda:
        ENVIRONMENT
    resources:
        **needs("null_roster"),
    params:
        code=code("null_roster"),
    script:
        "../../scripts/null_roster.py"


use rule patches as null_patches with:
    input:
        prints=OUT / "all_random/prints.csv",
        analysed=each_of(PAPER_NULLS, OUT / "analysis/{key}"),
    output:
        OUT / "all_random/patches.csv",
    log:
        log_of("null_patches"),
    benchmark:
        benchmark_of("null_patches")


use rule regression as null_regression with:
    input:
        after_the_roster,
        patches=OUT / "all_random/patches.csv",
    output:
        bins=OUT / "all_random/patch_bins.csv",
        fit=OUT / "all_random/regression.csv",
    log:
        log_of("null_regression"),
    benchmark:
        benchmark_of("null_regression")


use rule fits as null_fits with:
    input:
        prints=OUT / "all_random/prints.csv",
        analysed=each_of(PAPER_NULLS, OUT / "analysis/{key}"),
        separated=each_of(PAPER_NULLS, NULL_SEPARATED),
    output:
        OUT / "all_random/fits.csv",
    log:
        log_of("null_fits"),
    benchmark:
        benchmark_of("null_fits")


use rule label_dependence as null_label_dependence with:
    input:
        prints=OUT / "all_random/prints.csv",
        separated=each_of(PAPER_NULLS, NULL_SEPARATED),
    output:
        pairs=OUT / "all_random/label_pairs.csv",
        table1=OUT / "all_random/table1.csv",
    log:
        log_of("null_label_dependence"),
    benchmark:
        benchmark_of("null_label_dependence")
    params:
        shown=NULLS[0],
        code=code("label_dependence"),


use rule pool_pair_correlation as null_pair_correlation with:
    input:
        prints=OUT / "all_random/prints.csv",
        curves=each_of(PAPER_NULLS, OUT / "pair_correlation/{key}.csv"),
    output:
        curves=OUT / "all_random/pair_correlation_by_print.csv",
        pooled=OUT / "all_random/pair_correlation.csv",
    log:
        log_of("null_pair_correlation"),
    benchmark:
        benchmark_of("null_pair_correlation")


rule study_posteriors:
    """Run the collapsed sampler on a print's minutiae under both label priors."""
    input:
        OUT / "analysis/{key}",
    output:
        paper=separation_in(OUT / "studies/paper/{key}"),
        none=separation_in(OUT / "studies/none/{key}"),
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
        "../../scripts/study_posteriors.py"
