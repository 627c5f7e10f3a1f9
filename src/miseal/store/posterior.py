"""`posterior.nc`: joint draws of each model's parameters and labels, in ArviZ's layout."""

import io
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from miseal.base.atomic import atomic_path
from miseal.base.errors import InputError
from miseal.base.records import Array
from miseal.store.documents import FORMAT_VERSION, check_format

if TYPE_CHECKING:
    from xarray import Dataset

    from miseal.process.posterior import Posterior, Signed

GROUP, SIGNED_GROUP = "posterior", "signed"
"""The signed model's draws take the first group where the paper's model has none."""
ATTRIBUTES = {"inference_library": "miseal", "format_version": FORMAT_VERSION}
FLOW = ("flow_x", "flow_y", "flow_vx", "flow_vy")
EACH = ("chain", "draw")

Variables = dict[str, tuple[tuple[str, ...], Array]]


def _coordinates(draws: Array, used: Array) -> Variables:
    """`minutia` counts the input's rows, and omits unused ones."""
    axes = {"chain": np.arange(draws.shape[0]), "draw": np.arange(draws.shape[1])}
    return {
        name: ((name,), values)
        for name, values in (axes | {"minutia": np.flatnonzero(used)}).items()
    }


def _variables(posterior: "Posterior") -> Variables:
    return _coordinates(posterior.beta, posterior.used) | {
        "beta": (EACH, posterior.beta),
        "gamma": (EACH, posterior.gamma),
        "lambda": (EACH, posterior.lambda_),
        "n_random": (EACH, posterior.n_random),
        "necessary": ((*EACH, "minutia"), posterior.labels[..., posterior.used].astype("int8")),
    }


def _signed_variables(signed: "Signed") -> Variables:
    return _coordinates(signed.lambda_, signed.used) | {
        "lambda": (EACH, signed.lambda_),
        "amplitude": (EACH, signed.amplitude),
        "exposure": (EACH, signed.exposure),
        "n_random": (EACH, signed.n_random),
        "forced": ((*EACH, "minutia"), signed.forced.astype("int8")),
    }


def posterior_dataset(posterior: "Posterior") -> "Dataset":
    """The paper's model's draws, in memory."""
    from xarray import Dataset

    return Dataset(_variables(posterior), attrs=ATTRIBUTES)


def signed_dataset(signed: "Signed") -> "Dataset":
    """The signed model's draws, in memory."""
    from xarray import Dataset

    return Dataset(_signed_variables(signed), attrs=ATTRIBUTES)


def write_posterior(
    path: Path, posterior: "Posterior", signed: "Signed | None" = None, comment: str = ""
) -> None:
    """Write a file that `arviz.from_netcdf` opens, without the wait for importing xarray."""
    import h5netcdf

    models = [_variables(posterior)] if posterior.beta.size or signed is None else []
    models += [] if signed is None else [_signed_variables(signed)]
    groups = dict(zip((GROUP, SIGNED_GROUP), models, strict=False))
    if signed is not None:
        flow: Variables = {
            name: (("node",), column) for name, column in zip(FLOW, signed.flow.T, strict=True)
        }
        groups["flow"] = {"node": (("node",), np.arange(len(signed.flow))), **flow}
    # HDF5 can crash on a full disk, and its locks fail on some shared ones: build it in memory.
    image = io.BytesIO()
    with h5netcdf.File(image, "w") as file:
        file.attrs["comment"] = comment
        for title, variables in groups.items():
            group = file.create_group(title)
            group.attrs.update(ATTRIBUTES)
            for name, (dimensions, values) in variables.items():
                if dimensions == (name,):
                    group.dimensions[name] = len(values)
                packed = {"compression": "gzip"} if values.ndim == 3 and values.size else {}
                group.create_variable(name, dimensions, data=values, **packed)
    with atomic_path(path) as temporary:
        temporary.write_bytes(image.getvalue())


def read_groups(path: Path) -> dict[str, dict[str, Array]]:
    """Each variable and coordinate of each group."""
    import h5py

    try:
        with path.open("rb") as stream, h5py.File(stream, "r") as file:
            version = file[GROUP].attrs.get("format_version")
            groups = {
                title: {name: one[...] for name, one in group.items()}
                for title, group in file.items()
            }
    except (OSError, KeyError) as error:
        raise InputError(f"{path}: cannot be read as a posterior file ({error})") from None
    check_format(path, None if version is None else np.ravel(version)[0])
    return groups


def read_draws(path: Path) -> dict[str, Array]:
    """The first group of `read_groups`."""
    return read_groups(path)[GROUP]
