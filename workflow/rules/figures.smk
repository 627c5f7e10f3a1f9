# One rule a figure, named like its files and its script.

PAPER_FIGURES = {
    "fig01_minutia_reasons": {"analysed": of_candidates(ANALYSED), "reasons": table("reasons")},
    "fig02_twin_prints": {"pairs": table("twin_pairs"), "analysed": of_twins(ANALYSED)},
    "fig03_annular_sectors": {"sectors": table("annular_sectors")},
    "fig04_regression": {
        "patches": table("patches"),
        "bins": table("patch_bins"),
        "fit": table("regression"),
        "all_random": null_table("regression"),
    },
    "fig05_pair_correlation": {
        "pooled": table("pair_correlation"),
        "all_random": null_table("pair_correlation"),
    },
    "fig06_simulation": {
        "analysed": of_shown(ANALYSED),
        "simulated": of_shown(SIMULATED),
        "table1": table("table1"),
    },
    "fig07_joint_posterior": {"simulated": of_shown(SIMULATED)},
    "fig08_posterior_means": {
        "fits": table("fits"),
        "curves": table("pair_correlation_by_print"),
        "pooled": table("pair_correlation"),
    },
    "fig09_twin_intensities": {
        "pairs": table("twin_pairs"),
        "analysed": of_twins(ANALYSED),
        "separated": of_twins(SEPARATED),
    },
    "fig10_score_differences": {"scores": table("twin_scores"), "test": table("twin_test")},
}

for name, inputs in PAPER_FIGURES.items():
    figure(name, "The paper's figures", inputs, name, code=code(f"figures/{name}"))

    rule:
        name:
            name.split("_")[0]
        input:
            figure_file(name, "pdf"),
            figure_file(name, "png"),
