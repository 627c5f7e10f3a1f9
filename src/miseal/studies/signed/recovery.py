"""Known shares of random minutiae, recovered from images through the extractor."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from miseal.base.errors import InputError
from miseal.base.seeds import derive_seed, stream
from miseal.pipeline.analysis import analyse_files
from miseal.pipeline.paper.print_model import Radii, separate_print
from miseal.pipeline.paper.sampling import Sampling
from miseal.pipeline.signed.labelling import sign_print
from miseal.prints.synthetic.controls import negative_control, positive_control
from miseal.prints.synthetic.impression import SyntheticPrint
from miseal.prints.synthetic.mixtures import mixture
from miseal.process.strauss.model import Priors
from miseal.reading.intake import Intake
from miseal.studies.intervals import mean_estimate
from miseal.studies.signed.cohort import POOLED, fit_cohort, members_by_name, papers_share

EVERY_FOURTH = 4
"""The paper's model costs more than all else, and sees only every fourth print."""


class Cell(NamedTuple):
    """Prints of one flow, density and true share."""

    flow: str
    density: float
    share: float


def cell_named(name: str) -> Cell:
    """From `<flow>-<minutiae a million pixels>-<percent random>`."""
    flow, density, percent = name.split("-")
    return Cell(flow, int(density) / 1e6 or np.nan, int(percent) / 100)


def recover(cell: Cell, prints: int, seed: int, intake: Intake) -> dict[str, Any]:
    """The cell's row: the share pooled, print by print, and by the paper's model."""
    makers: dict[str, Callable[[int, int], SyntheticPrint]] = {
        "lattice": positive_control,
        "parallel": negative_control,
    }
    signed, papers = {}, {}
    for index in range(1, prints + 1):
        if cell.flow in makers:
            made = makers[cell.flow](seed, index)
        else:
            made = mixture(seed, index, cell.flow, cell.share, cell.density)
        name, own_seed = str(index), derive_seed(seed, "recovery", *map(str, cell), index)
        try:
            analysed = analyse_files(name, made.scan.pixels, None, None, intake)
        except InputError:
            continue
        signed[name] = sign_print(analysed, own_seed)
        if index % EVERY_FOURTH == 1:
            calibrated = Priors(label_prior="none")
            papers[name] = separate_print(
                analysed, Radii(), calibrated, Sampling(), own_seed
            ).summary
    members, own = members_by_name(signed.items()), {name: name for name in signed}
    row = cell._asdict() | {"prints": len(members), "refused": prints - len(members)}
    if not members:
        return row
    cohort, by_print = fit_cohort(members, own, stream(seed, "recovery", *map(str, cell)))
    pooled = cohort.set_index("quantity").loc[POOLED]
    others = {"alone": mean_estimate(by_print["alone_value"])}
    others |= {"paper": papers_share(papers, own)} if papers else {}
    return {
        **row,
        "minutiae": by_print["minutiae"].mean(),
        **pooled[["value", "lower", "upper", "rhat"]],
        "error": pooled["value"] - cell.share,
        **{f"{name}_{k}": v for name, one in others.items() for k, v in one._asdict().items()},
    }
