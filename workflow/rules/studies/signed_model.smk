# The signed model, this project's own, whose answer stands beside the paper's for every print.

import hashlib
import importlib.resources

SIGNED_PRIORS = hashlib.sha256(
    (importlib.resources.files("miseal.pipeline.signed") / "signed_priors.json").read_bytes()
).hexdigest()[:16]
"""Changes with the fitted priors, which the digest of the code does not see."""


rule signed:
    """Fit the signed model to a print's directed minutiae."""
    input:
        OUT / "analysis/{key}",
    output:
        separation_in(OUT / "signed/{key}"),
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
        "../../scripts/signed.py"


rule signed_cohort:
    """Pool the prints' shares of random minutiae by the hierarchical signed model."""
    input:
        prints=OUT / "tables/prints.csv",
        signed=each_answer(separation_in(OUT / "signed/{key}")),
    output:
        OUT / "tables/cohort_share.csv",
        OUT / "tables/print_shares.csv",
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
        "../../scripts/signed_cohort.py"
