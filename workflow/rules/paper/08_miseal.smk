# Sections 5 and 6: MiSeal separates each print's necessary minutiae from its random ones.


rule miseal:
    """Run MiSeal on a print's minutiae (section 5), and set the signed model's answer beside it."""
    input:
        analysed=OUT / "analysis/{key}",
        signed=separation_in(OUT / "signed/{key}"),
    output:
        separation_in(OUT / "prints/{key}"),
    log:
        log_of("miseal/{key}"),
    benchmark:
        benchmark_of("miseal/{key}")
    conda:
        ENVIRONMENT
    resources:
        **needs("miseal"),
    params:
        radii=RADII,
        priors=PRIORS,
        sampling=SAMPLING,
        seed=config["seed"],
        code=code("separate", CODE_UNUSED_BY[config["sampler"]]),
    script:
        "../../scripts/separate.py"


rule overview:
    """Draw a print's outcome."""
    input:
        analysed=OUT / "analysis/{key}",
        separated=separation_in(OUT / "prints/{key}"),
    output:
        offered(
            OUT / "prints/{key}/overview.png",
            caption="../../report/captions/overview.rst",
            category="Prints",
            labels={"print": "{key}"},
        ),
    log:
        log_of("overview/{key}"),
    benchmark:
        benchmark_of("overview/{key}")
    conda:
        ENVIRONMENT
    resources:
        **needs("overview"),
    params:
        code=code("overview"),
    script:
        "../../scripts/overview.py"


rule fits:
    """Tabulate the prints' posterior means and mixing."""
    input:
        prints=OUT / "tables/prints.csv",
        analysed=each_print(OUT / "analysis/{key}"),
        separated=each_print(separation_in(OUT / "prints/{key}")),
    output:
        captioned(OUT / "tables/fits.csv"),
    log:
        log_of("fits"),
    benchmark:
        benchmark_of("fits")
    conda:
        ENVIRONMENT
    resources:
        **needs("fits"),
    params:
        code=code("fits"),
    script:
        "../../scripts/fits.py"


rule label_dependence:
    """Test the labels of every pair within R for independence (Table 1)."""
    input:
        prints=OUT / "tables/prints.csv",
        separated=each_print(separation_in(OUT / "prints/{key}")),
    output:
        pairs=captioned(OUT / "tables/label_pairs.csv"),
        table1=captioned(OUT / "tables/table1.csv"),
    log:
        log_of("label_dependence"),
    benchmark:
        benchmark_of("label_dependence")
    conda:
        ENVIRONMENT
    resources:
        **needs("label_dependence"),
    params:
        shown=lambda wildcards: shown_key(),
        code=code("label_dependence"),
    script:
        "../../scripts/label_dependence.py"


rule reasons:
    """Choose the print of Figure 1, and give each of its minutiae a reason."""
    input:
        analysed=of_candidates(OUT / "analysis/{key}"),
        separated=of_candidates(separation_in(OUT / "prints/{key}")),
    output:
        OUT / "tables/reasons.csv",
    log:
        log_of("reasons"),
    benchmark:
        benchmark_of("reasons")
    conda:
        ENVIRONMENT
    resources:
        **needs("reasons"),
    params:
        code=code("reasons"),
    script:
        "../../scripts/reasons.py"
