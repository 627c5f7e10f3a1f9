"""Settings of the Minutia Cylinder-Code (Cappelli, Ferrara and Maltoni 2010).

Lengths are pixels at 500 dpi and angles are radians. Each field's comment gives its symbol there.
"""

import math
from dataclasses import dataclass, replace

from miseal.base.errors import InputError

Sigmoid = tuple[float, float]
"""`(mu, tau)` of `Z(v) = 1 / (1 + exp(-tau (v - mu)))`."""

CELL_KINDS = ("real", "bit")
METHODS = ("lss", "lsa", "lss-r", "lsa-r")

DEFAULT_PARAMETERS = "sdk"
DEFAULT_METHOD = "lsa-r"


@dataclass(frozen=True)
class CylinderParameters:
    """How cylinders are built and compared; the defaults are those of the 2010 paper."""

    cells: str = "real"
    radius: float = 70.0  # R
    cells_across: int = 16  # NS
    sections: int = 6  # ND
    spatial_sigma: float = 28 / 3  # sigma_S
    directional_sigma: float = 2 * math.pi / 9  # sigma_D
    cell_sigmoid: Sigmoid = (0.01, 400.0)  # mu_psi, tau_psi
    hull_margin: float = 50.0  # Omega
    min_valid_share: float = 0.75  # minVC
    min_neighbours: int = 2  # minM
    min_shared_share: float = 0.6  # minME
    max_rotation: float = math.pi / 2  # delta_theta
    min_pairs: int = 4  # min nP
    max_pairs: int = 12  # max nP
    pairs_sigmoid: Sigmoid = (20.0, 0.4)  # mu_P, tau_P
    relaxation_weight: float = 0.5  # wR
    relaxation_steps: int = 5  # n_rel
    relative_distance: bool = False
    """Whether relaxation divides the difference of two distances by their sum."""
    distance_sigmoid: Sigmoid = (5.0, -1.6)  # mu_rho 1, tau_rho 1
    direction_sigmoid: Sigmoid = (math.pi / 12, -30.0)  # mu_rho 2, tau_rho 2
    radial_sigmoid: Sigmoid = (math.pi / 12, -30.0)  # mu_rho 3, tau_rho 3

    def __post_init__(self) -> None:
        if self.cells not in CELL_KINDS:
            raise InputError(f"cells must be 'real' or 'bit', not {self.cells!r}.")
        for name in ("radius", "spatial_sigma", "directional_sigma", "max_rotation"):
            self._require(name, 0 < getattr(self, name) < math.inf, "a positive number")
        for name in ("min_valid_share", "min_shared_share", "relaxation_weight"):
            self._require(name, 0 <= getattr(self, name) <= 1, "between 0 and 1")
        self._require("hull_margin", self.hull_margin >= 0, "0 or more")
        for name, least in (
            ("cells_across", 1),
            ("sections", 1),
            ("min_neighbours", 0),
            ("relaxation_steps", 0),
            ("min_pairs", 1),
            ("max_pairs", self.min_pairs),
        ):
            value = getattr(self, name)
            self._require(name, isinstance(value, int) and value >= least, f"an integer >= {least}")
        for name in ("cell", "pairs", "distance", "direction", "radial"):
            value = getattr(self, f"{name}_sigmoid")
            sound = isinstance(value, tuple) and len(value) == 2 and all(map(math.isfinite, value))
            self._require(f"{name}_sigmoid", sound, "a tuple of two finite numbers")

    def _require(self, name: str, holds: bool, what: str) -> None:
        if not holds:
            raise InputError(f"{name} must be {what}, not {getattr(self, name)!r}.")


PARAMETER_SETS = {
    "paper": CylinderParameters(),
    "sdk": CylinderParameters(
        cells="bit",
        sections=5,
        spatial_sigma=7.0,
        directional_sigma=math.pi / 6,
        cell_sigmoid=(0.002, 400.0),
        hull_margin=15.0,
        min_valid_share=0.3,
        min_neighbours=1,
        min_shared_share=0.3,
        max_rotation=3 * math.pi / 4,
        max_pairs=10,
        pairs_sigmoid=(32.0, 0.25),
        relaxation_steps=2,
        relative_distance=True,
        distance_sigmoid=(1 / 24, -50.0),
        direction_sigmoid=(math.pi / 4, -15.0),
        radial_sigmoid=(math.pi / 15, -28.0),
    ),
}


def parameter_set(
    parameters: CylinderParameters | str = DEFAULT_PARAMETERS, cells: str | None = None
) -> CylinderParameters:
    """The set of that name (or the one given), with `cells` "real" or "bit" instead of its own."""
    if not isinstance(parameters, CylinderParameters):
        if parameters not in PARAMETER_SETS:
            names = " or ".join(PARAMETER_SETS)
            raise InputError(f"There is no matching parameter set {parameters!r}: use {names}.")
        parameters = PARAMETER_SETS[parameters]
    return parameters if cells is None else replace(parameters, cells=cells)


Parameters = CylinderParameters  # Its released name.
