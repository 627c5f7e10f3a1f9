from miseal.base.seeds import stream
from miseal.io.tables import write_table
from miseal.pipeline.paper.print_model import Radii
from miseal.store.analysed import read_print
from miseal.studies.model.configured import model_and_priors
from miseal.studies.model.distance import scan_print
from miseal.workflow.job import logged, print_folder

with logged(snakemake):
    params, analysed = snakemake.params, read_print(print_folder(snakemake.input))
    evidence, curves = scan_print(
        analysed.minutiae[["x", "y"]].to_numpy(dtype=float),
        *model_and_priors(analysed, params.radii, params.priors),
        Radii(**params.radii).interaction_ratio,
        analysed.fields.scale,
        params.draws,
        stream(params.seed, "distance", snakemake.wildcards.key),
    )
    write_table(snakemake.output.evidence, evidence.assign(print=analysed.name))
    write_table(snakemake.output.curves, curves)
