# Before section 3: the minutiae, which the paper's authors marked by hand.


rule extract_minutiae:
    """Find a print's minutiae, unless the user has marked them."""
    input:
        shared("stages/enhanced/{key}"),
    output:
        directory(OUT / "stages/minutiae/{key}"),
    log:
        log_of("extract_minutiae/{key}"),
    benchmark:
        benchmark_of("extract_minutiae/{key}")
    priority: 1
    group:
        analysis_group
    conda:
        ENVIRONMENT
    resources:
        **needs("extract_minutiae"),
    params:
        extractor=EXTRACTOR,
        code=code("extract_minutiae"),
    script:
        "../../scripts/extract_minutiae.py"


rule draw_minutiae:
    """Draw a print's minutiae on its image and on its enhanced ridges."""
    input:
        enhanced=shared("stages/enhanced/{key}"),
        minutiae=shared("stages/minutiae/{key}"),
    output:
        OUT / "pictures/{key}/minutiae.png",
    log:
        log_of("draw_minutiae/{key}"),
    benchmark:
        benchmark_of("draw_minutiae/{key}")
    conda:
        ENVIRONMENT
    resources:
        **needs("draw_minutiae"),
    params:
        synthetic=lambda wildcards: wildcards.key in GENERATED,
        on_unusable=config["on_unusable"],
        extractor=EXTRACTOR,
        code=code("figures/draw_stage"),
    script:
        "../../scripts/figures/draw_stage.py"


rule minutiae:
    """Find each print's minutiae, and draw them: pictures/<print>/minutiae.png."""
    input:
        files_of(KEYS, OUT / "pictures/{key}/minutiae.png"),


rule analyse:
    """Put a print's image, fields and minutiae together, in the folder that all later rules read."""
    input:
        enhanced=shared("stages/enhanced/{key}"),
        fields=shared("stages/fields/{key}"),
        minutiae=shared("stages/minutiae/{key}"),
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
        synthetic=lambda wildcards: wildcards.key in GENERATED,
        extractor=EXTRACTOR,
        code=code("analyse"),
    script:
        "../../scripts/analyse.py"
