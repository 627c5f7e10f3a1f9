# A page for each print, and their index.


rule view_posterior:
    """Run the collapsed sampler for a print's page."""
    input:
        analysed=ANALYSED,
        signed=SIGNED,
    output:
        VIEW_POSTERIOR,
    log:
        log_of("view_posterior/{key}"),
    benchmark:
        benchmark_of("view_posterior/{key}")
    conda:
        ENVIRONMENT
    resources:
        **needs("view_posterior"),
    params:
        radii=RADII,
        priors=PRIORS,
        sampling={"sampler": "collapsed"},
        seed=config["seed"],
        code=code("separate", CODE_UNUSED_BY["collapsed"]),
    script:
        "../scripts/separate.py"


rule view:
    """Write the page on which a print is seen and its minutiae are corrected."""
    input:
        analysed=ANALYSED,
        separated=viewed_posterior,
    output:
        page=VIEW,
        thumbnail=THUMBNAIL,
    log:
        log_of("view/{key}"),
    benchmark:
        benchmark_of("view/{key}")
    conda:
        ENVIRONMENT
    resources:
        **needs("view"),
    params:
        neighbours=neighbours,
        index=Path(VIEW_INDEX).name,
        settings=repeated_settings,
        in_sheet=marks_are_in_the_sheet,
        code=code("view"),
        assets=assets_digest(),
    script:
        "../scripts/view.py"


rule view_index:
    """List the pages with their thumbnails, shares and warnings."""
    input:
        prints=table("prints"),
        pages=each_answer(VIEW),
        thumbnails=each_answer(THUMBNAIL),
        summaries=each_answer(VIEWED[0]),
    output:
        VIEW_INDEX,
    log:
        log_of("view_index"),
    benchmark:
        benchmark_of("view_index")
    conda:
        ENVIRONMENT
    resources:
        **needs("view_index"),
    params:
        cohort=COHORT,
        code=code("view_index"),
        assets=assets_digest(),
    script:
        "../scripts/view_index.py"


rule views:
    """A page for each print, and their index."""
    input:
        VIEW_INDEX,
        each_answer(VIEW),
