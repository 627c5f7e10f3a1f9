"""Whether two folders of results hold the same files with exactly the same numbers.

python benchmarks/same_numbers.py FOLDER FOLDER
"""

import sys
from pathlib import Path

import numpy as np
import xarray

ABOUT_THE_RUN = ("logs", "benchmarks", "report", "manifest.json")
DATED_SUFFIXES = (".pdf", ".html")


def results(folder: Path) -> set[Path]:
    files = (file.relative_to(folder) for file in folder.rglob("*") if file.is_file())
    return {file for file in files if file.parts[0] not in ABOUT_THE_RUN}


def is_same(first: Path, second: Path) -> bool:
    if first.suffix in DATED_SUFFIXES:
        return first.read_bytes().split()[-1] == second.read_bytes().split()[-1]
    if first.suffix == ".nc":
        return xarray.load_datatree(first).equals(xarray.load_datatree(second))
    if first.suffix == ".npz":
        with np.load(first) as one, np.load(second) as other:
            return {k: one[k].tobytes() for k in one} == {k: other[k].tobytes() for k in other}
    return first.read_bytes() == second.read_bytes()


def differences(first: Path, second: Path) -> list[str]:
    """Dated files count as the same if they end alike, which a truncated one does not."""
    ours, theirs = results(first), results(second)
    if not ours:
        return [f"{first} holds no results"]
    return [
        *(f"in one folder only: {file}" for file in sorted(ours ^ theirs)),
        *(f"differs: {f}" for f in sorted(ours & theirs) if not is_same(first / f, second / f)),
    ]


if __name__ == "__main__":
    one, other = map(Path, sys.argv[1:])
    if found := differences(one, other):
        sys.exit("\n".join(found))
    print(f"The same numbers in all {len(results(one))} files.")
