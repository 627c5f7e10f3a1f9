# The prints: the built-in ones are grown here, and the roster says which of all are usable.


rule synthesise:
    """Grow a synthetic print, and list its true minutiae."""
    input:
        lambda wildcards: [] if wildcards.key in KEYS else after_the_roster(),
    output:
        image=OUT / "synthetic/{key}.png",
        truth=OUT / "synthetic/{key}.csv",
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
        "../../scripts/synthesise.py"


rule roster:
    """List the prints. An unusable one stops the run here, unless it is to be skipped."""
    input:
        lambda wildcards: files_of(KEYS, OUT / "analysis/{key}"),
    output:
        prints=captioned(OUT / "tables/prints.csv"),
        left_out=OUT / "tables/left_out.json",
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
        origin=ROSTERS_ORIGIN,
        code=code("roster"),
    script:
        "../../scripts/roster.py"
