"""Random streams that depend on the one seed and a job's identity, and on nothing else."""

import hashlib
import json

import numpy as np


def derive_seed(seed: int, *identity: str | int) -> int:
    """A 63-bit seed for the job that `identity` names."""
    digest = hashlib.sha256(json.dumps([seed, *map(str, identity)]).encode()).digest()
    return int.from_bytes(digest[:8]) >> 1


def stream(seed: int, *identity: str | int) -> np.random.Generator:
    """The generator of the job that `identity` names."""
    return np.random.default_rng(derive_seed(seed, *identity))
