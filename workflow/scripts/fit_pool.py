from itertools import compress

import pandas as pd

from miseal.io.tables import read_own_table, write_table
from miseal.store.curves import read_curves
from miseal.studies.model.beside_control import with_control
from miseal.studies.model.envelope import envelope_test
from miseal.studies.model.fit_level import rejection_rates
from miseal.studies.model.model_fit import cohort_test, envelope_table, fit_summary, outcome
from miseal.studies.model.pair_correlation import Curves
from miseal.studies.roster import fingers_by_key
from miseal.workflow.job import basis_of, logged, print_folders


def tested(files, prints):
    """Each print's test, and the test of them all."""
    fingers, names = fingers_by_key(prints), prints.set_index("key")["name"]
    tests = pd.DataFrame(
        {
            "print": names[key],
            "finger": fingers[key],
            **outcome(envelope_test(read_curves(file)[0])),
        }
        for key, file in zip(print_folders(files), files, strict=True)
    )
    tests["pooled"] = ~tests["finger"].duplicated()
    pooled = (Curves(*read_curves(file)) for file in compress(files, tests["pooled"]))
    return tests, cohort_test(pooled)


with logged(snakemake):
    inputs, outputs, draws = snakemake.input, snakemake.output, snakemake.params.draws
    prints, nulls = read_own_table(inputs.prints), read_own_table(inputs.null_prints)
    tests, cohort = tested(inputs.curves, prints)
    null_tests, null_cohort = tested(inputs.null_curves, nulls)
    simulations = read_own_table(inputs.simulations)
    rates = rejection_rates(simulations).assign(basis=basis_of(simulations))

    real, null = basis_of(prints), basis_of(nulls)
    summary = with_control(
        fit_summary(tests, cohort, draws), fit_summary(null_tests, null_cohort, draws), real, null
    )
    write_table(outputs.tests, tests.assign(basis=real))
    write_table(outputs.envelope, envelope_table(cohort).assign(basis=real))
    write_table(outputs.null_envelope, envelope_table(null_cohort).assign(basis=null))
    write_table(outputs.rates, rates)
    write_table(outputs.summary, pd.concat([summary, rates.drop(columns=["scenario", "test"])]))
