"""`posterior.nc`: joint draws of the parameters and the labels, in ArviZ's layout."""

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from miseal.errors import InputError
from miseal.io.atomic import atomic_path
from miseal.io.stored import FORMAT_VERSION, check_format
from miseal.records import Array

if TYPE_CHECKING:
    from xarray import Dataset

    from miseal.process.posterior import Posterior

GROUP = "posterior"


def posterior_dataset(posterior: "Posterior") -> "Dataset":
    """The draws; `minutia` counts the rows of `labels.csv` from 0, and omits those not used."""
    import xarray

    chains, draws = posterior.beta.shape
    each = ("chain", "draw")
    return xarray.Dataset(
        {
            "beta": (each, posterior.beta),
            "gamma": (each, posterior.gamma),
            "lambda": (each, posterior.lambda_),
            "n_random": (each, posterior.n_random),
            "necessary": ((*each, "minutia"), posterior.labels[..., posterior.used].astype("int8")),
        },
        coords={
            "chain": np.arange(chains),
            "draw": np.arange(draws),
            "minutia": np.flatnonzero(posterior.used),
        },
        attrs={"inference_library": "miseal", "format_version": FORMAT_VERSION},
    )


def write_posterior(path: Path, posterior: "Posterior") -> None:
    """Write a file that `arviz.from_netcdf` opens."""
    dataset = posterior_dataset(posterior)
    encoding = {"necessary": {"zlib": True, "complevel": 1}} if posterior.used.any() else {}
    # HDF5 can crash on a full disk, and its locks fail on some shared ones: build it in memory.
    image = dataset.to_netcdf(engine="h5netcdf", group=GROUP, encoding=encoding)
    with atomic_path(path) as temporary:
        temporary.write_bytes(image)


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
