import hashlib
import importlib.resources

SIGNED = separation_files("signed")
SIGNED_PRIORS = hashlib.sha256(
    (importlib.resources.files("miseal.pipeline.signed") / "signed_priors.json").read_bytes()
).hexdigest()[:16]
"""Changes with the fitted priors, which the digest of the code does not see."""


rule signed:
    """Fit the signed model to a print's directed minutiae."""
    input:
        ANALYSED,
    output:
        SIGNED,
    log:
        log_of("signed/{key}"),
    benchmark:
        benchmark_of("signed/{key}")
    conda:
        ENVIRONMENT
    resources:
        **needs("signed"),
    params:
        seed=config["seed"],
        priors=SIGNED_PRIORS,
        code=code("signed"),
    script:
        "../scripts/signed.py"


rule miseal:
    """Run MiSeal on a print's minutiae (section 5), and set the signed model's answer beside it."""
    input:
        analysed=ANALYSED,
        signed=SIGNED,
    output:
        SEPARATED,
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
        "../scripts/separate.py"


rule overview:
    """Draw a print's outcome."""
    input:
        analysed=ANALYSED,
        separated=SEPARATED,
    output:
        offered(
            OVERVIEW,
            caption="../report/captions/overview.rst",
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
        "../scripts/overview.py"


rule fits:
    """Tabulate the prints' posterior means and mixing."""
    input:
        prints=table("prints"),
        analysed=each_print(ANALYSED),
        separated=each_print(SEPARATED),
    output:
        reported_table("fits"),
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
        "../scripts/fits.py"


rule label_dependence:
    """Test the labels of every pair within R for independence (Table 1)."""
    input:
        prints=table("prints"),
        separated=each_print(SEPARATED),
    output:
        pairs=reported_table("label_pairs"),
        table1=reported_table("table1"),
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
        "../scripts/label_dependence.py"


rule signed_cohort:
    """Pool the prints' shares of random minutiae by the hierarchical signed model."""
    input:
        prints=table("prints"),
        signed=each_answer(SIGNED),
    output:
        table("cohort_share"),
        table("print_shares"),
    log:
        log_of("signed_cohort"),
    benchmark:
        benchmark_of("signed_cohort")
    conda:
        ENVIRONMENT
    resources:
        **needs("signed_cohort"),
    params:
        seed=config["seed"],
        code=code("signed_cohort"),
    script:
        "../scripts/signed_cohort.py"
