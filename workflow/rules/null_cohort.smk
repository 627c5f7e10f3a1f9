# All-random prints at the cohort's density, and the cohort's statistics computed on them.

NULLS = [f"control.random{number:02}" for number in range(1, config["null_prints"] + 1)]
"""All serve the studies. Their analyses lie among the cohort's, so any rule of one print fits."""
PAPER_NULLS = NULLS[: 10 if BUILT_IN else max(len(KEYS), 10)]
"""More than a real cohort has would add cost, and little precision to their difference."""
NULL_INTAKE = settings("kernel", "smoothing", "estimator", "extractor")
NULL_SEPARATED = STUDIED[config["label_prior"] or "paper"]
NULL_PRINTS = null_table("study_prints")


rule null_density:
    """Find the intensity of random minutiae that gives as many as the cohort has."""
    input:
        table("patches"),
    output:
        null_table("density"),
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
        "../scripts/null_density.py"


rule null_print:
    """Make an all-random print, and analyse it."""
    input:
        null_table("density"),
    output:
        directory(ANALYSED),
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
        "../scripts/null_print.py"


ruleorder: null_print > analyse


rule null_roster:
    """List the all-random prints that stand beside the paper's numbers."""
    input:
        files_of(PAPER_NULLS, ANALYSED),
    output:
        null_table("prints"),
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
        "../scripts/null_roster.py"


use rule null_roster as null_study_roster with:
    input:
        files_of(NULLS, ANALYSED),
    output:
        NULL_PRINTS,
    log:
        log_of("null_study_roster"),
    benchmark:
        benchmark_of("null_study_roster")


use rule regression as null_regression with:
    input:
        prints=null_table("prints"),
        analysed=files_of(PAPER_NULLS, ANALYSED),
    output:
        patches=null_table("patches"),
        bins=null_table("patch_bins"),
        fit=null_table("regression"),
    log:
        log_of("null_regression"),
    benchmark:
        benchmark_of("null_regression")


use rule fits as null_fits with:
    input:
        prints=null_table("prints"),
        analysed=files_of(PAPER_NULLS, ANALYSED),
        separated=files_of(PAPER_NULLS, NULL_SEPARATED),
    output:
        null_table("fits"),
    log:
        log_of("null_fits"),
    benchmark:
        benchmark_of("null_fits")


use rule label_dependence as null_label_dependence with:
    input:
        prints=null_table("prints"),
        separated=files_of(PAPER_NULLS, NULL_SEPARATED),
    output:
        pairs=null_table("label_pairs"),
        table1=null_table("table1"),
    log:
        log_of("null_label_dependence"),
    benchmark:
        benchmark_of("null_label_dependence")
    params:
        shown=NULLS[0],
        code=code("label_dependence"),


use rule pool_pair_correlation as null_pair_correlation with:
    input:
        prints=null_table("prints"),
        curves=files_of(PAPER_NULLS, CURVES),
    output:
        curves=null_table("pair_correlation_by_print"),
        pooled=null_table("pair_correlation"),
    log:
        log_of("null_pair_correlation"),
    benchmark:
        benchmark_of("null_pair_correlation")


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
