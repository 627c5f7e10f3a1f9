from miseal.base.seeds import stream
from miseal.io.tables import write_table
from miseal.store.analysed import read_print
from miseal.studies.model.configured import model_and_priors, simulated_basis
from miseal.studies.model.fit_level import simulated_tests
from miseal.workflow.job import logged, print_folder

with logged(snakemake):
    params, analysed = snakemake.params, read_print(print_folder(snakemake.input))
    tests = simulated_tests(
        *model_and_priors(analysed, params.radii, params.priors),
        analysed.fields.scale,
        params.patterns,
        params.draws,
        stream(params.seed, "envelope level"),
    )
    write_table(snakemake.output[0], tests.assign(basis=simulated_basis(analysed)))
