# For a manuscript: the numbers as macros, Table 1, and the figures without statistics or foot.


use rule fig01_minutia_reasons as latex_fig01 with:
    output:
        OUT / "latex/figures/fig01_minutia_reasons.pdf",
        OUT / "latex/figures/fig01_minutia_reasons.tex",
    log:
        log_of("latex_fig01"),
    benchmark:
        benchmark_of("latex_fig01")


use rule fig02_twin_prints as latex_fig02 with:
    output:
        OUT / "latex/figures/fig02_twin_prints.pdf",
        OUT / "latex/figures/fig02_twin_prints.tex",
    log:
        log_of("latex_fig02"),
    benchmark:
        benchmark_of("latex_fig02")


use rule fig03_annular_sectors as latex_fig03 with:
    output:
        OUT / "latex/figures/fig03_annular_sectors.pdf",
        OUT / "latex/figures/fig03_annular_sectors.tex",
    log:
        log_of("latex_fig03"),
    benchmark:
        benchmark_of("latex_fig03")


use rule fig04_regression as latex_fig04 with:
    output:
        OUT / "latex/figures/fig04_regression.pdf",
        OUT / "latex/figures/fig04_regression.tex",
    log:
        log_of("latex_fig04"),
    benchmark:
        benchmark_of("latex_fig04")


use rule fig05_pair_correlation as latex_fig05 with:
    output:
        OUT / "latex/figures/fig05_pair_correlation.pdf",
        OUT / "latex/figures/fig05_pair_correlation.tex",
    log:
        log_of("latex_fig05"),
    benchmark:
        benchmark_of("latex_fig05")


use rule fig06_simulation as latex_fig06 with:
    output:
        OUT / "latex/figures/fig06_simulation.pdf",
        OUT / "latex/figures/fig06_simulation.tex",
    log:
        log_of("latex_fig06"),
    benchmark:
        benchmark_of("latex_fig06")


use rule fig07_joint_posterior as latex_fig07 with:
    output:
        OUT / "latex/figures/fig07_joint_posterior.pdf",
        OUT / "latex/figures/fig07_joint_posterior.tex",
    log:
        log_of("latex_fig07"),
    benchmark:
        benchmark_of("latex_fig07")


use rule fig08_posterior_means as latex_fig08 with:
    output:
        OUT / "latex/figures/fig08_posterior_means.pdf",
        OUT / "latex/figures/fig08_posterior_means.tex",
    log:
        log_of("latex_fig08"),
    benchmark:
        benchmark_of("latex_fig08")


use rule fig09_twin_intensities as latex_fig09 with:
    output:
        OUT / "latex/figures/fig09_twin_intensities.pdf",
        OUT / "latex/figures/fig09_twin_intensities.tex",
    log:
        log_of("latex_fig09"),
    benchmark:
        benchmark_of("latex_fig09")


use rule fig10_score_differences as latex_fig10 with:
    output:
        OUT / "latex/figures/fig10_score_differences.pdf",
        OUT / "latex/figures/fig10_score_differences.tex",
    log:
        log_of("latex_fig10"),
    benchmark:
        benchmark_of("latex_fig10")


rule latex_text:
    """Write a macro for each number, Table 1, and a main.tex that uses them."""
    input:
        comparison=OUT / "tables/comparison_annotated.csv",
        regression=OUT / "tables/regression.csv",
        annular_sectors=OUT / "tables/annular_sectors.csv",
        twin_test=OUT / "tables/twin_test.csv",
        table1=OUT / "tables/table1.csv",
        main=HOME / "report/main.tex",
    output:
        numbers=OUT / "latex/numbers.tex",
        table1=OUT / "latex/table1.tex",
        main=OUT / "latex/main.tex",
    log:
        log_of("latex_text"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("latex_text"),
    script:
        "../../scripts/latex_text.py"


rule latex:
    """Macros for the numbers, Table 1, plain figures and a main.tex, for a manuscript."""
    input:
        rules.latex_text.output,
        [OUT / f"latex/figures/{name}.pdf" for name in PAPER_FIGURES],
