# Before section 2: find the print in its image, and enhance its ridges.


rule enhance_print:
    """Read a print, find the region that it covers, and trace its ridges."""
    input:
        unpack(print_files),
    output:
        directory(OUT / "stages/enhanced/{key}"),
    log:
        log_of("enhance_print/{key}"),
    benchmark:
        benchmark_of("enhance_print/{key}")
    priority: 1
    group:
        analysis_group
    conda:
        ENVIRONMENT
    resources:
        **needs("enhance_print"),
    params:
        name=lambda wildcards: PRINTS[wildcards.key].name,
        intake=lambda wildcards: enhancement_settings(wildcards.key),
        code=code("enhance_print"),
    script:
        "../../scripts/enhance_print.py"


rule draw_enhanced:
    """Draw a print with its region and window, beside its enhanced ridges."""
    input:
        enhanced=shared("stages/enhanced/{key}"),
    output:
        OUT / "pictures/{key}/enhanced.png",
    log:
        log_of("draw_enhanced/{key}"),
    benchmark:
        benchmark_of("draw_enhanced/{key}")
    conda:
        ENVIRONMENT
    resources:
        **needs("draw_enhanced"),
    params:
        synthetic=lambda wildcards: wildcards.key in GENERATED,
        on_unusable=config["on_unusable"],
        code=code("figures/draw_stage"),
    script:
        "../../scripts/figures/draw_stage.py"


rule enhance:
    """Enhance each print, and draw it: pictures/<print>/enhanced.png."""
    input:
        files_of(KEYS, OUT / "pictures/{key}/enhanced.png"),
