"""The picture of a stage: of the fields or the minutiae if they are given, or else the ridges."""

from pathlib import Path
from types import SimpleNamespace

from miseal.base.errors import UnusablePrintError
from miseal.base.provenance import describe
from miseal.figures.stages import enhanced_picture, fields_picture, minutiae_picture
from miseal.figures.style import skipped_figure
from miseal.io.figures import write_figure
from miseal.io.tables import read_own_table
from miseal.store.analysed import FIELDS, MINUTIAE
from miseal.store.fields import read_fields
from miseal.store.prepared import read_prepared
from miseal.workflow.job import logged
from miseal.workflow.stages import first_refusal


def picture(inputs, params):
    prepared = read_prepared(Path(inputs.enhanced))
    known = {"synthetic": params.synthetic, "extractor": params.get("extractor")}
    basis = describe([SimpleNamespace(**vars(prepared), **known)])
    if prepared.enhanced is None:
        return skipped_figure("its ridges cannot be read, so its marks alone are used.", basis)
    if inputs.get("fields"):
        return fields_picture(prepared.enhanced, read_fields(Path(inputs.fields, FIELDS)), basis)
    if inputs.get("minutiae"):
        minutiae = read_own_table(Path(inputs.minutiae, MINUTIAE))
        return minutiae_picture(prepared.enhanced, minutiae, basis)
    return enhanced_picture(prepared.enhanced, basis)


with logged(snakemake) as tell:
    if refusal := first_refusal(snakemake.input):
        name, reason = refusal
        if snakemake.params.on_unusable == "stop":
            raise UnusablePrintError({name: reason})
        tell(f"Going on without {name}: {reason}")
        figure = skipped_figure(reason, f"The print {name}, which cannot be used.")
    else:
        figure = picture(snakemake.input, snakemake.params)
    write_figure(figure, snakemake.output[0], quickly=True)
