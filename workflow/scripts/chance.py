import pandas as pd

from miseal.base.seeds import stream
from miseal.io.tables import read_own_table, write_table
from miseal.pipeline.signed.fitted import fitted
from miseal.pipeline.signed.labelling import sign_minutiae
from miseal.store.analysed import read_print
from miseal.store.results import LABELS
from miseal.studies.roster import fingers_by_key
from miseal.studies.signed import chance_summary as summary
from miseal.studies.signed.chance_trials import chance_trials, of_trials, subject
from miseal.studies.signed.people import first_impressions, people_of
from miseal.workflow.job import basis_of, logged, print_folders

MOST_FINGERS = 300
NO_TRIALS = "it needs prints of two fingers with directions, one of them unseen by the priors."


def scores_of(key):
    """Each score of the print's minutiae that have a direction."""
    signed, paper, none = (
        read_own_table(folders[source][key] / LABELS).dropna(subset="angle")
        for source in ("signed", "paper", "none")
    )
    alone = sign_minutiae(signed[["x", "y", "angle"]], 500 * subjects[key].scale, seed).table
    shuffled = stream(seed, "shuffled chance", key).permutation(signed["p_chance"].to_numpy())
    columns = [signed["p_chance"], alone["p_chance"], signed["p_forced"]]
    return list(zip(*columns, paper["p_necessary"], none["p_necessary"], shuffled, strict=True))


with logged(snakemake):
    inputs, seed = snakemake.input, snakemake.params.seed
    folders = {
        name: print_folders(inputs[name]) for name in ("analysed", "signed", "paper", "none")
    }
    prints = read_own_table(inputs.prints)
    fingers = fingers_by_key(prints)
    subjects = {
        key: found
        for key in first_impressions(fingers)[:MOST_FINGERS]
        if (found := subject(read_print(folders["analysed"][key])))
    }
    trials = chance_trials(subjects)
    unseen = [key for key, one in subjects.items() if one.digest not in fitted().prints]
    trials = trials[trials["a"].isin(unseen)].reset_index(drop=True)
    headline = pd.DataFrame({"skipped": [NO_TRIALS]})
    if trials["shared"].nunique() == 2:
        trials[list(summary.SCORES)] = of_trials(trials, {key: scores_of(key) for key in unseen})
        headline = summary.summarise_trials(trials, people_of(fingers), stream(seed, "chance"))
    basis = (
        f"The first prints of {len(unseen)} fingers that the priors were not fitted to, each "
        f"against its look-alikes among {len(subjects)}, of: {basis_of(prints)}"
    )
    write_table(snakemake.output.headline, headline.assign(basis=basis))
    write_table(snakemake.output.trials, trials.assign(basis=basis))
