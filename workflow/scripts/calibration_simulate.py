from miseal.base.seeds import stream
from miseal.io.tables import write_table
from miseal.store.analysed import read_print
from miseal.studies.model.calibration import (
    calibrate,
    calibration_summary,
    rank_histograms,
    reliability,
)
from miseal.studies.model.configured import model_and_priors, simulated_basis
from miseal.workflow.job import logged, print_folder

with logged(snakemake):
    params, analysed = snakemake.params, read_print(print_folder(snakemake.input))
    model, priors = model_and_priors(analysed, params.radii, params.priors)
    cases, labels = calibrate(model, priors, params.patterns, stream(params.seed, "calibration"))
    ranks = rank_histograms(cases)
    tables = {
        "cases": cases,
        "ranks": ranks,
        "reliability": reliability(labels),
        "summary": calibration_summary(cases, ranks),
    }
    for name, table in tables.items():
        write_table(snakemake.output[name], table.assign(basis=simulated_basis(analysed)))
