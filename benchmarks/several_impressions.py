"""Whether three impressions of a finger miss fewer mates than one.

    python benchmarks/several_impressions.py [--mirror FOLDER]

Pieces of 5 to 12 minutiae are cut from anywhere on each print of fcj2020's even-numbered people.
Each meets three other impressions of its own finger, and three of each of 20 other fingers. "One"
is the first of each three. A mate is missed if 1 in 1,000 other fingers score as high.
"""

import argparse
from collections.abc import Mapping, Sequence

import numpy as np

from miseal.base.defaults import DEFAULT_SEED
from miseal.base.seeds import stream
from miseal.cohorts.fetch import cohort_prints
from miseal.matching.ratio.pooling import Pooling
from miseal.pipeline.weighing.scoring import load_calibration
from miseal.studies.evaluation.comparisons import weigh_pairs
from miseal.studies.evaluation.estimates import MEASURES, estimate_measures
from miseal.studies.evaluation.evaluation_set import Preparation, prepare_file
from miseal.studies.evaluation.identities import Identity
from miseal.studies.evaluation.pooling_trial import choose_sets, summarise_sets
from miseal.studies.evaluation.specimens import PIECE_SIZES, Specimen, cut_piece

PIECES_A_PRINT = 2


def compare(wholes: Sequence[Specimen], identities: Mapping[str, Identity]) -> None:
    rng, calibration = stream(DEFAULT_SEED, "several impressions"), load_calibration()
    pieces = [
        cut_piece(whole, f"{whole.name}-{number}", rng.choice(PIECE_SIZES), rng)
        for whole in wholes
        for number in range(PIECES_A_PRINT)
    ]
    table = weigh_pairs(choose_sets(pieces, wholes, identities, rng, [3]), [*pieces, *wholes])
    sets, impressions = summarise_sets(table)
    scores = {
        "one": sets["score"].to_numpy(),
        "three, pooled": Pooling(*calibration.pooling).pool(impressions),
        "three, multiplied": table.groupby("set")["score"].sum().to_numpy(),
    }
    print(f"{len(pieces):,} pieces of {len(wholes)} prints; pooling {calibration.pooling}")
    for name, score in scores.items():
        weighed = sets.assign(score=score, log10_lr=calibration.bounded(score))
        print(
            f"{name}: {np.mean(score[~sets['same_finger']] > 2):.3%} of other fingers are above 100"
        )
        for key, estimate in estimate_measures(weighed, DEFAULT_SEED).items():
            print("  {}: {:.3f} ({:.3f} to {:.3f})".format(MEASURES[key], *estimate))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--mirror", help="a folder or address that holds the named cohorts")
    members = cohort_prints("fcj2020", parser.parse_args().mirror)
    members = [one for one in members if int(str(one.person)) % 2 == 0]
    wholes = [prepare_file(one, {}, Preparation())[0].whole for one in members]
    compare(wholes, {one.name: Identity(str(one.finger), str(one.person)) for one in members})


if __name__ == "__main__":
    main()
