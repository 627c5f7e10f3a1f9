"""A step of a study: load its inputs, call its function, and write what that returns."""

from miseal.workflow.job import logged
from miseal.workflow.steps import Stored, call, loaded, write_outputs

with logged(snakemake):
    params = snakemake.params
    inputs = {
        name: Stored(files) if name in params.each else loaded(files)
        for name, files in snakemake.input.items()
    }
    found = call(params.function, **inputs, **params, **snakemake.wildcards)
    write_outputs(found, dict(snakemake.output), inputs.get("prints"))
