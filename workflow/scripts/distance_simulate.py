from miseal.base.seeds import stream
from miseal.io.tables import write_table
from miseal.store.analysed import read_print
from miseal.studies.model.configured import model_and_priors, simulated_basis
from miseal.studies.model.distance import scan_simulations
from miseal.workflow.job import logged, print_folder

with logged(snakemake):
    params, analysed = snakemake.params, read_print(print_folder(snakemake.input))
    model, priors = model_and_priors(analysed, params.radii, params.priors)
    evidence = scan_simulations(model, priors, params.patterns, stream(params.seed, "recovery"))
    write_table(snakemake.output[0], evidence.assign(basis=simulated_basis(analysed)))
