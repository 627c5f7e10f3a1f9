"""MiSeal as the paper gives it (sections 5 and 6), with none of what `auxiliary` adds.

There is no pilot run, the proposal is the paper's fixed one, the MPLE is used as it comes, the
auxiliary pattern changes only with an accepted proposal, and labels only flip. The one difference
is that patterns come from our compiled simulator and not from spatstat's `rmh`.
"""

import numpy as np

from miseal.base.records import Array
from miseal.process.posterior import Posterior, Progress
from miseal.process.strauss.auxiliary import MPLE_INTERVAL, PAPER_STEP, Chain, run_details
from miseal.process.strauss.auxiliary_chain import Kernel
from miseal.process.strauss.control import AuxiliaryControl
from miseal.process.strauss.model import Model, Priors


def sample_published(
    points: Array,
    model: Model,
    priors: Priors,
    rng: np.random.Generator,
    control: AuxiliaryControl = AuxiliaryControl(),  # noqa: B008 (frozen)
    progress: Progress | None = None,
) -> Posterior:
    """One chain of the paper's Algorithm 5.1. Of `control`, only the lengths count. Needs R.

    Section 6: during the burn-in, theta-hat is the MPLE of the current labels, renewed every 1,000
    iterations. Afterwards it is the component-wise mean of those MPLEs.
    """
    chain = Chain.start(points, model, priors, rng)
    start = np.exp(chain.state.log_strauss)
    chain.draw_auxiliary(start)
    # The paper does not say what serves before the first renewal: here, the starting labels' MPLE.
    mples, estimates = [], [_usable(chain.mple(), start, model)]
    for done in range(0, control.burn_in, MPLE_INTERVAL):
        length = min(MPLE_INTERVAL, control.burn_in - done)
        chain.advance(_kernel(estimates[-1]), length, length)
        mples.append(chain.mple())
        estimates.append(_usable(mples[-1], estimates[-1], model))
    kernel = _kernel(np.mean(estimates[1:], axis=0))
    details = run_details("published", kernel, "paper", np.array(mples), control, 0)
    return chain.sample(kernel, control, details, progress)


def _kernel(theta_hat: Array) -> Kernel:
    return Kernel(PAPER_STEP, np.log(theta_hat), refresh=False, exchange=False, swaps=False)


def _usable(mple: tuple[float, float], previous: Array, model: Model) -> Array:
    """The MPLE, but for a component that gives no density, which keeps its previous value.

    Such a component is 0, infinite or undefined, as when no point is labelled necessary, or it is
    a gamma above 1 where there is no hard core.
    """
    estimate = np.array(mple)
    largest = [np.finfo(float).max, np.finfo(float).max if model.hard_core > 0 else 1.0]
    return np.where((estimate > 0) & (estimate <= largest), estimate, previous)
