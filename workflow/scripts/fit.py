"""A step of the target fit. Its inputs, from earlier steps, stand in for the shipped files."""

from pathlib import Path

from miseal.pipeline.fits import using_fits
from miseal.studies.weight import fitting
from miseal.workflow.job import logged

with logged(snakemake), using_fits(*map(Path, snakemake.input)):
    out = Path(snakemake.output[0])
    cohorts = fitting.Cohorts(snakemake.params.mirror, results=out.parent)
    getattr(fitting, snakemake.params.step)(cohorts, out)
