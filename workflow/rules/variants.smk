# The paper's numbers under each of the sets of settings that `variants:` names.

from functools import partial
from types import SimpleNamespace

VARIANT_FOLDERS = {name: OUT / "variants" / key_of(name) for name in config["variants"]}

# Each variant imports the paper's rules once more, as variant1_regression and so on.
for number, (name, changes) in enumerate(config["variants"].items(), start=1):
    variant, prefix = f"variant{number}", f"variant{number}_"
    main = SimpleNamespace(
        checkout=CHECKOUT,
        is_users_call=IS_USERS_CALL,
        runs=RUNS,
        guard_a_module=lambda: guard_a_module(),
        wait_for_rosters=lambda run: wait_for_rosters(run),
        plain_errors=partial(plain_errors, f"The variant {name}: "),
    )
    own = {"outdir": str(VARIANT_FOLDERS[name]), "variants": {}, "main": main}

    module:
        name: variant
        snakefile:
            "variant.smk"
        config:
            config | changes | own

    use rule * from variant as prefix*


rule variants_table:
    """Set the variants' numbers beside each other, and beside the published ones."""
    input:
        lambda wildcards: each_variant("tables/comparison_annotated.csv"),
    output:
        OUT / "tables/variants.csv",
    log:
        log_of("variants_table"),
    benchmark:
        benchmark_of("variants_table")
    conda:
        ENVIRONMENT
    resources:
        **needs("variants_table"),
    params:
        variants=quote(json.dumps(config["variants"])),
        code=code("variants_table"),
    script:
        "../scripts/variants_table.py"


rule figure_of_variants:
    """Draw the paper's main numbers under each variant."""
    input:
        OUT / "tables/variants.csv",
    output:
        OUT / "figures/variants.pdf",
        OUT / "figures/variants.png",
    log:
        log_of("figure_of_variants"),
    benchmark:
        benchmark_of("figure_of_variants")
    conda:
        ENVIRONMENT
    resources:
        **needs("figure_of_variants"),
    params:
        code=code("figures/variants"),
    script:
        "../scripts/figures/variants.py"


rule variants:
    """The paper's numbers under each set of settings in `variants`, as a table and a figure."""
    input:
        OUT / "tables/variants.csv",
        OUT / "figures/variants.pdf",
