"""`posterior.nc`: joint draws of the parameters and the labels, in ArviZ's layout."""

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

    from miseal.process.posterior import Posterior

GROUP = "posterior"
ATTRIBUTES = {"inference_library": "miseal", "format_version": FORMAT_VERSION}


def _variables(posterior: "Posterior") -> dict[str, tuple[tuple[str, ...], Array]]:
    """Dimensions and values by name. `minutia` counts the input's rows, and omits unused ones."""
    chains, draws = posterior.beta.shape
    each = ("chain", "draw")
    return {
        "chain": (("chain",), np.arange(chains)),
        "draw": (("draw",), np.arange(draws)),
        "minutia": (("minutia",), np.flatnonzero(posterior.used)),
        "beta": (each, posterior.beta),
        "gamma": (each, posterior.gamma),
        "lambda": (each, posterior.lambda_),
        "n_random": (each, posterior.n_random),
        "necessary": ((*each, "minutia"), posterior.labels[..., posterior.used].astype("int8")),
    }


def posterior_dataset(posterior: "Posterior") -> "Dataset":
    """What the file holds, in memory."""
    from xarray import Dataset

    return Dataset(_variables(posterior), attrs=ATTRIBUTES)


def write_posterior(path: Path, posterior: "Posterior") -> None:
    """Write a file that `arviz.from_netcdf` opens, without the wait for importing xarray."""
    import h5netcdf

    # HDF5 can crash on a full disk, and its locks fail on some shared ones: build it in memory.
    image = io.BytesIO()
    with h5netcdf.File(image, "w") as file:
        group = file.create_group(GROUP)
        group.attrs.update(ATTRIBUTES)
        for name, (dimensions, values) in _variables(posterior).items():
            if dimensions == (name,):
                group.dimensions[name] = len(values)
            packed = {"compression": "gzip"} if values.ndim == 3 and values.size else {}
            group.create_variable(name, dimensions, data=values, **packed)
    with atomic_path(path) as temporary:
        temporary.write_bytes(image.getvalue())


def read_draws(path: Path) -> dict[str, Array]:
    """Each variable of a posterior file, and its `minutia` coordinate."""
    import h5netcdf

    try:
        with path.open("rb") as stream, h5netcdf.File(stream, "r") as file:
            version = file[GROUP].attrs.get("format_version")
            draws = {name: variable[...] for name, variable in file[GROUP].variables.items()}
    except (OSError, KeyError) as error:
        raise InputError(f"{path}: cannot be read as a posterior file ({error})") from None
    check_format(path, version)
    return draws
