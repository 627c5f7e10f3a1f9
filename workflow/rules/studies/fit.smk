# The target fit: every fitted value that ships with miseal, derived anew from the named cohorts.
# It is the same whatever `prints` says. docs/contributing.md says how to ship the results.

MEASURED |= {
    "fit_signed_priors": (1500, 400),
    "fit_ratio_model": (600, 200),
    "fit_ridge_model": (1500, 500),
    "fit_calibration": (2000, 900),
}


rule fit:
    """The signed model's priors, and the ratio's parameters and calibration, fitted anew."""
    input:
        OUT / "fit/calibration.json",


rule fit_signed_priors:
    """Fit the signed model's priors, and the model of where another finger has its minutiae."""
    output:
        OUT / "fit/signed_priors.json",
    log:
        log_of("fit_signed_priors"),
    benchmark:
        benchmark_of("fit_signed_priors")
    conda:
        ENVIRONMENT
    resources:
        **needs("fit_signed_priors"),
    params:
        step="fit_signed_model",
        mirror=lambda wildcards: config["mirror"],
        code=code("fit"),
    script:
        "../../scripts/fit.py"


rule fit_ratio_model:
    """Fit the parameters of the ratio's same-finger hypothesis by maximum likelihood."""
    input:
        OUT / "fit/signed_priors.json",
    output:
        OUT / "fit/ratio_model.json",
    log:
        log_of("fit_ratio_model"),
    benchmark:
        benchmark_of("fit_ratio_model")
    conda:
        ENVIRONMENT
    resources:
        **needs("fit_ratio_model"),
    params:
        step="fit_ratio_model",
        mirror=lambda wildcards: config["mirror"],
        code=code("fit"),
    script:
        "../../scripts/fit.py"


rule fit_ridge_model:
    """Fit the weights of the evidence from the ridges."""
    input:
        OUT / "fit/signed_priors.json",
        OUT / "fit/ratio_model.json",
    output:
        OUT / "fit/ridge_model.json",
    log:
        log_of("fit_ridge_model"),
    benchmark:
        benchmark_of("fit_ridge_model")
    conda:
        ENVIRONMENT
    resources:
        **needs("fit_ridge_model"),
    params:
        step="fit_ridge_model",
        mirror=lambda wildcards: config["mirror"],
        code=code("fit"),
    script:
        "../../scripts/fit.py"


rule fit_calibration:
    """Fit the ratio's calibration and its bounds."""
    input:
        OUT / "fit/signed_priors.json",
        OUT / "fit/ratio_model.json",
        OUT / "fit/ridge_model.json",
    output:
        OUT / "fit/calibration.json",
    log:
        log_of("fit_calibration"),
    benchmark:
        benchmark_of("fit_calibration")
    conda:
        ENVIRONMENT
    resources:
        **needs("fit_calibration"),
    params:
        step="fit_shipped_calibration",
        mirror=lambda wildcards: config["mirror"],
        code=code("fit"),
    script:
        "../../scripts/fit.py"
