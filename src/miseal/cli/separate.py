"""`miseal separate`."""

from pathlib import Path
from typing import Any

import click

from miseal.base.defaults import DEFAULT_SEED, given
from miseal.cli import options
from miseal.cli.terminal import progress_bar, tell

OUTPUTS = ("labels.csv", "summary.json", "posterior.nc", "overview.png")
UNCALIBRATED = "The label prior paper finds too few random points; --label-prior none does not."


@click.command()
@click.argument("image", type=options.PATH, required=False)
@options.out_folder
@click.option("--minutiae", type=options.PATH, help="Marked minutiae, instead of extracted ones.")
@options.region
@click.option("--points", type=options.PATH, help="Instead of an image: a CSV with x and y,")
@click.option("--intensity", type=options.PATH, help="its trend as .npy, NaN outside the window,")
@click.option(
    "--radii",
    type=(float, float),
    metavar="H R",
    help="and the hard core and interaction distances. For an image they are pixels at 500 dpi, "
    "and default to one and three ridge spacings.",
)
@click.option("--sampler", metavar="collapsed|auxiliary", help="auxiliary, the paper's, needs R.")
@click.option("--label-prior", metavar="paper|none", help="none gives calibrated probabilities.")
@click.option("--lambda-0", type=float, help="The prior mean of the random points' intensity.")
@click.option("--iterations", type=int, help="Sweeps of collapsed, or iterations of auxiliary.")
@click.option("--proposal", metavar="tuned|paper", help="The proposal of auxiliary.")
@click.option("--seed", type=int, default=DEFAULT_SEED, show_default=True)
@options.image
@options.intensity
@options.template
def separate(
    image: Path | None,
    out: Path,
    minutiae: Path | None,
    roi: Path | None,
    points: Path | None,
    intensity: Path | None,
    radii: tuple[float, float] | None,
    sampler: str | None,
    label_prior: str | None,
    lambda_0: float | None,
    iterations: int | None,
    proposal: str | None,
    seed: int,
    **settings: Any,
) -> None:
    """Give each minutia of a print, or each point of a pattern, its probability of being necessary.

    Writes labels.csv, summary.json, posterior.nc and overview.png.
    """
    _check_form(image, points, intensity, radii, given(roi=roi, minutiae=minutiae, **settings))
    options.protect_inputs([image, minutiae, roi, points], [out / name for name in OUTPUTS])

    from miseal import api
    from miseal.io.point_patterns import read_intensity, read_points

    priors = api.Priors(**given(label_prior=label_prior, lambda_0=lambda_0))
    how = given(priors=priors, sampler=sampler, iterations=iterations, proposal=proposal, seed=seed)
    with progress_bar("Sampling") as progress:
        if image is not None:
            analysed = api.analyse(image, roi=roi, minutiae=minutiae, **settings)
            result = analysed.separate(radii=radii, progress=progress, **how)
        else:
            assert points and intensity and radii
            pattern = read_points(points), read_intensity(intensity)
            result = api.separate(*pattern, radii, progress=progress, **how)
        result.save(out)
    summary, count = result.summary, result.summary["n_random"]
    advice = [UNCALIBRATED] if priors.label_prior == "paper" and label_prior is None else []
    tell([*summary.get("notes", ()), *advice], summary["warnings"])
    click.echo(
        f"{count['mean']:.1f} of the {summary['n_used']} points in the window are random (90% "
        f"interval {count['q05']:.0f} to {count['q95']:.0f}; label prior {priors.label_prior}). "
        f"Wrote {out}"
    )


def _check_form(
    image: Path | None,
    points: Path | None,
    intensity: Path | None,
    radii: tuple[float, float] | None,
    for_images: dict[str, Any],
) -> None:
    """Refuse a mixture of the command's two forms, and half of one."""
    if image is not None:
        if points or intensity:
            raise click.UsageError("Give an IMAGE or --points with --intensity, not both.")
        if radii and not 0 < radii[0] < radii[1]:
            raise click.UsageError("--radii H R needs 0 < H < R.")
    elif not (points and intensity and radii):
        raise click.UsageError("Give an IMAGE, or all of --points, --intensity and --radii.")
    elif for_images:
        flag = next(iter(for_images)).replace("_", "-")
        raise click.UsageError(f"--{flag} applies to an IMAGE, not to --points.")
