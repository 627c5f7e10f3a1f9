from dataclasses import replace
from pathlib import Path

from miseal.base.atomic import staged_folder
from miseal.io.tables import read_own_table
from miseal.pipeline.analysis import assemble
from miseal.store.analysed import FIELDS, MINUTIAE, write_print, write_refusal
from miseal.store.fields import read_fields
from miseal.store.prepared import read_prepared
from miseal.workflow.job import logged
from miseal.workflow.stages import first_refusal

with logged(snakemake), staged_folder(snakemake.output[0]) as folder:
    inputs, params = snakemake.input, snakemake.params
    if refusal := first_refusal([inputs.enhanced, inputs.minutiae, inputs.fields]):
        print(*refusal, sep=": ")
        write_refusal(folder, *refusal)
    else:
        analysed = assemble(
            read_prepared(Path(inputs.enhanced)),
            read_fields(Path(inputs.fields, FIELDS)),
            read_own_table(Path(inputs.minutiae, MINUTIAE)),
            params.extractor,
        )
        print(*analysed.notes, *analysed.warnings, sep="\n")
        write_print(folder, replace(analysed, synthetic=params.synthetic))
