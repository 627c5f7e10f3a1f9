from itertools import compress

import pandas as pd

from miseal.io.tables import read_own_table, write_table
from miseal.store.curves import read_curves
from miseal.studies.model.envelope import envelope_test
from miseal.studies.model.fit_level import rejection_rates
from miseal.studies.model.model_fit import cohort_test, envelope_table, fit_summary, outcome
from miseal.studies.model.pair_correlation import Curves
from miseal.studies.roster import fingers_by_key
from miseal.workflow.job import basis_of, logged, print_folders

with logged(snakemake):
    inputs, outputs = snakemake.input, snakemake.output
    prints, simulations = read_own_table(inputs.prints), read_own_table(inputs.simulations)
    fingers, names = fingers_by_key(prints), prints.set_index("key")["name"]
    tests = pd.DataFrame(
        {
            "print": names[key],
            "finger": fingers[key],
            **outcome(envelope_test(read_curves(file)[0])),
        }
        for key, file in zip(print_folders(inputs.curves), inputs.curves, strict=True)
    )
    tests["pooled"] = ~tests["finger"].duplicated()
    cohort = cohort_test(
        Curves(*read_curves(file)) for file in compress(inputs.curves, tests["pooled"])
    )
    rates = rejection_rates(simulations).assign(basis=basis_of(simulations))

    basis = basis_of(prints)
    summary = fit_summary(tests, cohort, snakemake.params.draws).assign(basis=basis)
    write_table(outputs.tests, tests.assign(basis=basis))
    write_table(outputs.envelope, envelope_table(cohort).assign(basis=basis))
    write_table(outputs.rates, rates)
    write_table(outputs.summary, pd.concat([summary, rates[summary.columns]]))
