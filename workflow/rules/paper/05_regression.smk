# Section 3: do patches hold more minutiae than the necessary ones?


rule regression:
    """Regress the patches' counts on m(A) (section 3)."""
    input:
        prints=OUT / "tables/prints.csv",
        analysed=each_print(OUT / "analysis/{key}"),
    output:
        patches=OUT / "tables/patches.csv",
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
        patch_area=config["patch_area"],
        code=code("regression"),
    script:
        "../../scripts/regression.py"
