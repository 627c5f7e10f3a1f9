# Section 2: the ridge flow, and the minutiae that it makes necessary.


rule analyse:
    """Segment and enhance a print; estimate its fields, minutiae and mu (section 2)."""
    input:
        unpack(print_files),
    output:
        directory(OUT / "analysis/{key}"),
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
        "../../scripts/analyse.py"


rule annular_sectors:
    """Compute m(A) for the two examples of section 2 (Figure 3)."""
    input:
        after_the_roster,
    output:
        OUT / "tables/annular_sectors.csv",
    log:
        log_of("annular_sectors"),
    benchmark:
        benchmark_of("annular_sectors")
    conda:
        ENVIRONMENT
    resources:
        **needs("annular_sectors"),
    params:
        code=code("annular_sectors"),
    script:
        "../../scripts/annular_sectors.py"
