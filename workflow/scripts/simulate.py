from miseal.base.seeds import derive_seed, stream
from miseal.pipeline.paper.print_model import Radii, print_model, print_priors
from miseal.pipeline.paper.sampling import Sampling, separate_pattern
from miseal.process.strauss.model import Priors
from miseal.store.analysed import read_print
from miseal.store.results import write_separation
from miseal.studies.paper.simulation import simulate_case
from miseal.workflow.job import logged, print_folder

with logged(snakemake):
    params, key = snakemake.params, snakemake.wildcards.key
    analysed = read_print(print_folder(snakemake.input))
    model = print_model(analysed.fields, Radii(**params.radii))
    priors = print_priors(analysed.fields, Priors(**params.priors))
    points, truth = simulate_case(model, priors, stream(params.seed, "simulate", key))
    seed = derive_seed(params.seed, "separate simulated", key)
    found = separate_pattern(points, model, priors, Sampling(**params.sampling), seed)
    print(*found.summary["warnings"], sep="\n")
    kind = "synthetic" if analysed.synthetic else "real"
    basis = (
        f"Points simulated from the model, on the intensity of the {kind} print {analysed.name}."
    )
    found = found.annotated(name=analysed.name, truth=truth, basis=basis)
    write_separation(print_folder(snakemake.output), found)
