"""Figure 7: the joint posterior of beta and gamma for the simulated pattern of Figure 6."""

from matplotlib.figure import Figure

from miseal.figures.paper import reference_lines
from miseal.figures.style import new_figure, styled
from miseal.process.posterior import Separation


@styled
def joint_posterior(simulated: Separation, basis: str) -> Figure:
    """The density of the draws on the log scale, with both marginals."""
    figure = new_figure(4.6, basis)
    grid = figure.add_gridspec(2, 2, width_ratios=(4.5, 1), height_ratios=(1, 3.6))
    joint = figure.add_subplot(grid[1, 0])
    top = figure.add_subplot(grid[0, 0], sharex=joint)
    side = figure.add_subplot(grid[1, 1], sharey=joint)
    beta, gamma = (reference_lines.log_draws(simulated, name) for name in ("beta", "gamma"))
    cells = joint.hexbin(beta, gamma, gridsize=42, cmap="Greys", mincnt=1, linewidths=0.1)
    cells.set_clim(-0.1 * cells.norm.vmax)  # type: ignore[operator]
    top.hist(beta, 50, density=True, color="0.75")
    side.hist(gamma, 50, density=True, color="0.75", orientation="horizontal")
    lines = reference_lines.mark(joint.axvline, simulated, "beta")
    lines |= reference_lines.mark(joint.axhline, simulated, "gamma")
    reference_lines.mark(top.axvline, simulated, "beta")
    reference_lines.mark(side.axhline, simulated, "gamma")
    for note in (*top.texts, *side.texts):
        note.remove()
    joint.set(xlabel=reference_lines.SYMBOLS["beta"], ylabel=reference_lines.SYMBOLS["gamma"])
    top.set_ylabel("density")
    side.set_xlabel("density")
    top.tick_params(labelbottom=False)
    side.tick_params(labelleft=False)
    corner = figure.add_subplot(grid[0, 1])
    corner.set_axis_off()
    corner.legend(list(lines.values()), list(lines), loc="center")
    return figure
