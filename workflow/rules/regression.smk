include: "paper_files.smk"


rule reasons:
    """Choose the print of Figure 1, and give each of its minutiae a reason."""
    input:
        analysed=of_candidates(ANALYSED),
        separated=of_candidates(SEPARATED),
    output:
        table("reasons"),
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
        "../scripts/reasons.py"


rule annular_sectors:
    """Compute m(A) for the two examples of section 2 (Figure 3)."""
    input:
        after_the_roster,
    output:
        table("annular_sectors"),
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
        "../scripts/annular_sectors.py"


rule regression:
    """Regress the patches' counts on m(A) (section 3)."""
    input:
        prints=table("prints"),
        analysed=each_print(ANALYSED),
    output:
        patches=table("patches"),
        bins=table("patch_bins"),
        fit=reported_table("regression"),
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
        "../scripts/regression.py"
