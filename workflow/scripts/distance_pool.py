import pandas as pd

from miseal.base.seeds import stream
from miseal.io.tables import read_own_table, write_table
from miseal.pipeline.paper.print_model import Radii
from miseal.studies.model.beside_control import with_control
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


def by_finger(files, prints):
    fingers = map(fingers_by_key(prints).get, print_folders(files))
    for file, finger in zip(files, fingers, strict=True):
        yield read_own_table(file).assign(finger=finger)


def pooled_curves(files, prints, configured, chosen):
    compared = (compared_curves(own, configured, chosen) for own in by_finger(files, prints))
    curves = pool_curves(pd.concat(compared), unit="finger")
    return curves.assign(ratio=curves["curve"].map({"configured": configured, "chosen": chosen}))


with logged(snakemake):
    inputs, outputs, params = snakemake.input, snakemake.output, snakemake.params
    prints, nulls = read_own_table(inputs.prints), read_own_table(inputs.null_prints)
    evidence = pd.concat(by_finger(inputs.evidence, prints), ignore_index=True)
    null_evidence = pd.concat(by_finger(inputs.null_evidence, nulls), ignore_index=True)
    posterior = pooled_posterior(evidence, stream(params.seed, "pooled distance"))
    null_posterior = pooled_posterior(null_evidence, stream(params.seed, "pooled null distance"))
    ratios = Radii(**params.radii).interaction_ratio, mode_of(posterior).value
    curves = pooled_curves(inputs.curves, prints, *ratios)
    null_curves = pooled_curves(inputs.null_curves, nulls, *ratios)
    simulations = read_own_table(inputs.simulations)
    recovered, checks = recovery(simulations, stream(params.seed, "pooled recovery"))

    real, null, simulated = map(basis_of, (prints, nulls, simulations))
    summary = with_control(
        cohort_summary(evidence, posterior, curves, *ratios),
        cohort_summary(null_evidence, null_posterior, null_curves, *ratios),
        real,
        null,
    )
    write_table(outputs.evidence, with_probability(evidence).assign(basis=real))
    write_table(outputs.modes, print_modes(evidence).assign(basis=real))
    write_table(outputs.posterior, posterior.assign(basis=real))
    write_table(outputs.curves, curves.assign(basis=real))
    write_table(outputs.null_posterior, null_posterior.assign(basis=null))
    write_table(outputs.null_curves, null_curves.assign(basis=null))
    write_table(outputs.recovery, recovered.assign(basis=simulated))
    write_table(outputs.summary, pd.concat([summary, checks.assign(basis=simulated)]))
