rule synthesise:
    """Grow a synthetic print, and list its true minutiae."""
    input:
        after_the_roster,
    output:
        image=GENERATED_IMAGE,
        truth=f"{OUT}/synthetic/{{key}}.csv",
    log:
        log_of("synthesise/{key}"),
    benchmark:
        benchmark_of("synthesise/{key}")
    priority: 1
    group:
        analysis_group
    conda:
        ENVIRONMENT
    resources:
        **needs("synthesise"),
    params:
        recipe=lambda wildcards: GENERATED[wildcards.key],
        seed=config["seed"],
        code=code("synthesise"),
    script:
        "../scripts/synthesise.py"


rule analyse:
    """Segment and enhance a print; estimate its fields, minutiae and mu (section 2)."""
    input:
        unpack(print_files),
    output:
        directory(ANALYSED),
    log:
        log_of("analyse/{key}"),
    benchmark:
        benchmark_of("analyse/{key}")
    # The all-random controls are made and analysed in one job, by the rule null_print.
    wildcard_constraints:
        key=r"(?!control\.random\d)[\w.-]+",
    # With the roster, ahead of the samplers: unusable prints are then named early, and together.
    priority: 1
    group:
        analysis_group
    conda:
        ENVIRONMENT
    resources:
        **needs("analyse"),
    params:
        name=lambda wildcards: PRINTS[wildcards.key].name,
        synthetic=lambda wildcards: wildcards.key in GENERATED,
        intake=intake_of,
        code=code("analyse"),
    script:
        "../scripts/analyse.py"


checkpoint roster:
    """List the prints. An unusable one stops the run here, unless it is to be skipped."""
    input:
        lambda wildcards: files_of(KEYS, ANALYSED),
    output:
        prints=reported_table("prints"),
        left_out=f"{OUT}/tables/left_out.json",
    log:
        log_of("roster"),
    benchmark:
        benchmark_of("roster")
    priority: 1
    retries: 0
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs("roster"),
    params:
        cohort=COHORT,
        told=quoted_sheet,
        on_unusable=config["on_unusable"],
        code=code("roster"),
    script:
        "../scripts/roster.py"


if not WAITS_FOR_ROSTER:
    snakemake_internals.demote_checkpoint(rules.roster)
