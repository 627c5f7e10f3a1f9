# Section 3: do patches hold more minutiae than the necessary ones?


rule patches:
    """Cut the prints into patches A, and count the minutiae and the necessary number m(A) in each."""
    input:
        prints=OUT / "tables/prints.csv",
        analysed=each_print(OUT / "analysis/{key}"),
    output:
        OUT / "tables/patches.csv",
    log:
        log_of("patches"),
    benchmark:
        benchmark_of("patches")
    conda:
        ENVIRONMENT
    resources:
        **needs("patches"),
    params:
        patch_area=config["patch_area"],
        code=code("patches"),
    script:
        "../../scripts/patches.py"


rule regression:
    """Regress the patches' counts on m(A) (section 3)."""
    input:
        after_the_roster,
        patches=OUT / "tables/patches.csv",
    output:
        bins=OUT / "tables/patch_bins.csv",
        fit=captioned(OUT / "tables/regression.csv"),
    log:
        log_of("regression"),
    benchmark:
        benchmark_of("regression")
    conda:
        ENVIRONMENT
    resources:
        **needs("regression"),
    params:
        code=code("regression"),
    script:
        "../../scripts/regression.py"
