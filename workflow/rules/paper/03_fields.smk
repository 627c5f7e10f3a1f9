# Section 2: the ridge flow, and the minutiae that it makes necessary.


rule estimate_fields:
    """Estimate a print's orientation, its ridge frequency, and from these mu (section 2)."""
    input:
        shared("stages/enhanced/{key}"),
    output:
        directory(OUT / "stages/fields/{key}"),
    log:
        log_of("estimate_fields/{key}"),
    benchmark:
        benchmark_of("estimate_fields/{key}")
    priority: 1
    group:
        analysis_group
    conda:
        ENVIRONMENT
    resources:
        **needs("estimate_fields"),
    params:
        intensity=settings("kernel", "smoothing", "estimator"),
        code=code("estimate_fields"),
    script:
        "../../scripts/estimate_fields.py"


rule draw_fields:
    """Draw a print's orientation, ridge spacing and mu."""
    input:
        enhanced=shared("stages/enhanced/{key}"),
        fields=shared("stages/fields/{key}"),
    output:
        OUT / "pictures/{key}/fields.png",
    log:
        log_of("draw_fields/{key}"),
    benchmark:
        benchmark_of("draw_fields/{key}")
    conda:
        ENVIRONMENT
    resources:
        **needs("draw_fields"),
    params:
        synthetic=lambda wildcards: wildcards.key in GENERATED,
        on_unusable=config["on_unusable"],
        code=code("figures/draw_stage"),
    script:
        "../../scripts/figures/draw_stage.py"


rule fields:
    """Estimate each print's fields, and draw them: pictures/<print>/fields.png."""
    input:
        files_of(KEYS, OUT / "pictures/{key}/fields.png"),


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
