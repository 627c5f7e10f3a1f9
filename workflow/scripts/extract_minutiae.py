from pathlib import Path

from miseal.base.atomic import staged_folder
from miseal.io.tables import write_table
from miseal.pipeline.analysis import minutiae_of
from miseal.store.analysed import MINUTIAE
from miseal.store.prepared import read_prepared
from miseal.workflow.job import logged
from miseal.workflow.stages import first_refusal, unless_refused

with logged(snakemake), staged_folder(snakemake.output[0]) as folder:
    if not first_refusal(snakemake.input):
        prepared, extractor = read_prepared(Path(snakemake.input[0])), snakemake.params.extractor
        minutiae = unless_refused(folder, prepared.name, lambda: minutiae_of(prepared, extractor))
        if minutiae is not None:
            write_table(folder / MINUTIAE, minutiae)
