# The paper's ten figures. Each only draws, so a change of style reruns no sampler.


rule fig01_minutia_reasons:
    """Figure 1: minutiae that the ridge flow makes necessary, and a random one."""
    input:
        analysed=of_candidates(OUT / "analysis/{key}"),
        reasons=OUT / "tables/reasons.csv",
    output:
        OUT / "figures/fig01_minutia_reasons.pdf",
        OUT / "figures/fig01_minutia_reasons.png",
        copy_for_report("fig01_minutia_reasons"),
    log:
        log_of("fig01_minutia_reasons"),
    benchmark:
        benchmark_of("fig01_minutia_reasons")
    conda:
        ENVIRONMENT
    resources:
        **needs("fig01_minutia_reasons"),
    params:
        code=code("figures/fig01_minutia_reasons"),
    script:
        "../../scripts/figures/fig01_minutia_reasons.py"


rule fig02_twin_prints:
    """Figure 2: two prints with much the same ridge flow and different minutiae."""
    input:
        pairs=OUT / "tables/twin_pairs.csv",
        analysed=of_twins(OUT / "analysis/{key}"),
    output:
        OUT / "figures/fig02_twin_prints.pdf",
        OUT / "figures/fig02_twin_prints.png",
        copy_for_report("fig02_twin_prints"),
    log:
        log_of("fig02_twin_prints"),
    benchmark:
        benchmark_of("fig02_twin_prints")
    conda:
        ENVIRONMENT
    resources:
        **needs("fig02_twin_prints"),
    params:
        code=code("figures/fig02_twin_prints"),
    script:
        "../../scripts/figures/fig02_twin_prints.py"


rule fig03_annular_sectors:
    """Figure 3: how many minutiae a patch needs if its ridges fan out, and if they do not."""
    input:
        after_the_roster,
        sectors=OUT / "tables/annular_sectors.csv",
    output:
        OUT / "figures/fig03_annular_sectors.pdf",
        OUT / "figures/fig03_annular_sectors.png",
        copy_for_report("fig03_annular_sectors"),
    log:
        log_of("fig03_annular_sectors"),
    benchmark:
        benchmark_of("fig03_annular_sectors")
    conda:
        ENVIRONMENT
    resources:
        **needs("fig03_annular_sectors"),
    params:
        code=code("figures/fig03_annular_sectors"),
    script:
        "../../scripts/figures/fig03_annular_sectors.py"


rule fig04_regression:
    """Figure 4: the minutiae counted in patches, against the necessary number m(A)."""
    input:
        after_the_roster,
        patches=OUT / "tables/patches.csv",
        bins=OUT / "tables/patch_bins.csv",
        fit=OUT / "tables/regression.csv",
        all_random=OUT / "all_random/regression.csv",
    output:
        OUT / "figures/fig04_regression.pdf",
        OUT / "figures/fig04_regression.png",
        copy_for_report("fig04_regression"),
    log:
        log_of("fig04_regression"),
    benchmark:
        benchmark_of("fig04_regression")
    conda:
        ENVIRONMENT
    resources:
        **needs("fig04_regression"),
    params:
        code=code("figures/fig04_regression"),
    script:
        "../../scripts/figures/fig04_regression.py"


rule fig05_pair_correlation:
    """Figure 5: the pair correlation of the minutiae, averaged over the prints."""
    input:
        after_the_roster,
        pooled=OUT / "tables/pair_correlation.csv",
        all_random=OUT / "all_random/pair_correlation.csv",
    output:
        OUT / "figures/fig05_pair_correlation.pdf",
        OUT / "figures/fig05_pair_correlation.png",
        copy_for_report("fig05_pair_correlation"),
    log:
        log_of("fig05_pair_correlation"),
    benchmark:
        benchmark_of("fig05_pair_correlation")
    conda:
        ENVIRONMENT
    resources:
        **needs("fig05_pair_correlation"),
    params:
        code=code("figures/fig05_pair_correlation"),
    script:
        "../../scripts/figures/fig05_pair_correlation.py"


rule fig06_simulation:
    """Figure 6: a print, minutiae simulated on it, and the labels that the sampler finds."""
    input:
        analysed=of_shown(OUT / "analysis/{key}"),
        simulated=of_shown(separation_in(OUT / "simulation/{key}")),
        table1=OUT / "tables/table1.csv",
    output:
        OUT / "figures/fig06_simulation.pdf",
        OUT / "figures/fig06_simulation.png",
        copy_for_report("fig06_simulation"),
    log:
        log_of("fig06_simulation"),
    benchmark:
        benchmark_of("fig06_simulation")
    conda:
        ENVIRONMENT
    resources:
        **needs("fig06_simulation"),
    params:
        code=code("figures/fig06_simulation"),
    script:
        "../../scripts/figures/fig06_simulation.py"


rule fig07_joint_posterior:
    """Figure 7: the joint posterior of the simulated pattern's parameters."""
    input:
        simulated=of_shown(separation_in(OUT / "simulation/{key}")),
    output:
        OUT / "figures/fig07_joint_posterior.pdf",
        OUT / "figures/fig07_joint_posterior.png",
        copy_for_report("fig07_joint_posterior"),
    log:
        log_of("fig07_joint_posterior"),
    benchmark:
        benchmark_of("fig07_joint_posterior")
    conda:
        ENVIRONMENT
    resources:
        **needs("fig07_joint_posterior"),
    params:
        code=code("figures/fig07_joint_posterior"),
    script:
        "../../scripts/figures/fig07_joint_posterior.py"


rule fig08_posterior_means:
    """Figure 8: each print's estimated parameters, and the fitted pair correlation."""
    input:
        after_the_roster,
        fits=OUT / "tables/fits.csv",
        curves=OUT / "tables/pair_correlation_by_print.csv",
        pooled=OUT / "tables/pair_correlation.csv",
    output:
        OUT / "figures/fig08_posterior_means.pdf",
        OUT / "figures/fig08_posterior_means.png",
        copy_for_report("fig08_posterior_means"),
    log:
        log_of("fig08_posterior_means"),
    benchmark:
        benchmark_of("fig08_posterior_means")
    conda:
        ENVIRONMENT
    resources:
        **needs("fig08_posterior_means"),
    params:
        code=code("figures/fig08_posterior_means"),
    script:
        "../../scripts/figures/fig08_posterior_means.py"


rule fig09_twin_intensities:
    """Figure 9: each twin's map of mu, and each minutia's probability of being necessary."""
    input:
        pairs=OUT / "tables/twin_pairs.csv",
        analysed=of_twins(OUT / "analysis/{key}"),
        separated=of_twins(separation_in(OUT / "prints/{key}")),
    output:
        OUT / "figures/fig09_twin_intensities.pdf",
        OUT / "figures/fig09_twin_intensities.png",
        copy_for_report("fig09_twin_intensities"),
    log:
        log_of("fig09_twin_intensities"),
    benchmark:
        benchmark_of("fig09_twin_intensities")
    conda:
        ENVIRONMENT
    resources:
        **needs("fig09_twin_intensities"),
    params:
        patch_area=config["patch_area"],
        code=code("figures/fig09_twin_intensities"),
    script:
        "../../scripts/figures/fig09_twin_intensities.py"


rule fig10_score_differences:
    """Figure 10: the twins' matching scores without their random minutiae."""
    input:
        after_the_roster,
        scores=OUT / "tables/twin_scores.csv",
        test=OUT / "tables/twin_test.csv",
    output:
        OUT / "figures/fig10_score_differences.pdf",
        OUT / "figures/fig10_score_differences.png",
        copy_for_report("fig10_score_differences"),
    log:
        log_of("fig10_score_differences"),
    benchmark:
        benchmark_of("fig10_score_differences")
    conda:
        ENVIRONMENT
    resources:
        **needs("fig10_score_differences"),
    params:
        code=code("figures/fig10_score_differences"),
    script:
        "../../scripts/figures/fig10_score_differences.py"


PAPER_FIGURES = {
    "fig01_minutia_reasons": rules.fig01_minutia_reasons,
    "fig02_twin_prints": rules.fig02_twin_prints,
    "fig03_annular_sectors": rules.fig03_annular_sectors,
    "fig04_regression": rules.fig04_regression,
    "fig05_pair_correlation": rules.fig05_pair_correlation,
    "fig06_simulation": rules.fig06_simulation,
    "fig07_joint_posterior": rules.fig07_joint_posterior,
    "fig08_posterior_means": rules.fig08_posterior_means,
    "fig09_twin_intensities": rules.fig09_twin_intensities,
    "fig10_score_differences": rules.fig10_score_differences,
}

# The short targets fig01 to fig10.
for name, figure_rule in PAPER_FIGURES.items():

    rule:
        name:
            name.split("_")[0]
        input:
            OUT / f"figures/{name}.pdf",
            OUT / f"figures/{name}.png",

    description = snakemake_internals.description_of(figure_rule)
    snakemake_internals.describe_rule(getattr(rules, name.split("_")[0]), description)
