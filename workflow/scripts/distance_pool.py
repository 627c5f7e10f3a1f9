import pandas as pd

from miseal.base.seeds import stream
from miseal.io.tables import read_own_table, write_table
from miseal.pipeline.print_model import Radii
from miseal.studies.model.distance_pooling import (
    compared_curves,
    mode_of,
    pooled_posterior,
    print_modes,
    with_probability,
)
from miseal.studies.model.distance_summary import cohort_summary, recovery
from miseal.studies.pooling import pool_curves
from miseal.studies.roster import fingers_by_key
from miseal.workflow.job import basis_of, logged, print_folders

with logged(snakemake):
    inputs, outputs, params = snakemake.input, snakemake.output, snakemake.params
    prints, simulations = read_own_table(inputs.prints), read_own_table(inputs.simulations)
    fingers = list(map(fingers_by_key(prints).get, print_folders(inputs.evidence)))
    evidence = pd.concat(
        (
            read_own_table(file).assign(finger=finger)
            for file, finger in zip(inputs.evidence, fingers, strict=True)
        ),
        ignore_index=True,
    )
    posterior = pooled_posterior(evidence, stream(params.seed, "pooled distance"))
    configured, chosen = Radii(**params.radii).interaction_ratio, mode_of(posterior).value
    compared = (
        compared_curves(read_own_table(file), configured, chosen).assign(finger=finger)
        for file, finger in zip(inputs.curves, fingers, strict=True)
    )
    curves = pool_curves(pd.concat(compared), unit="finger")
    curves["ratio"] = curves["curve"].map({"configured": configured, "chosen": chosen})
    recovered, checks = recovery(simulations, stream(params.seed, "pooled recovery"))

    real, simulated = {"basis": basis_of(prints)}, {"basis": basis_of(simulations)}
    summary = cohort_summary(evidence, posterior, curves, configured).assign(**real)
    write_table(outputs.evidence, with_probability(evidence).assign(**real))
    write_table(outputs.modes, print_modes(evidence).assign(**real))
    write_table(outputs.posterior, posterior.assign(**real))
    write_table(outputs.curves, curves.assign(**real))
    write_table(outputs.recovery, recovered.assign(**simulated))
    write_table(outputs.summary, pd.concat([summary, checks.assign(**simulated)]))
