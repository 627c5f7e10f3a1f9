"""The cache of compiled code, seen from fresh processes as jobs see it."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import miseal

pytestmark = pytest.mark.slow

CALLEE = """
from miseal.base.jit import compiled
from toy.constants import STEP

@compiled()
def step(x):
    return x + STEP
"""
CALLER = """
from miseal.base.jit import compiled
from toy import (
    callee,
)

@compiled()
def twice(x):
    return 2 * callee.step(x)
"""
FULL_DISK = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))"


class Toy:
    def __init__(self, folder):
        self.folder = folder / "toy"
        self.folder.mkdir()
        files = {"__init__": "", "constants": "STEP = 1", "callee": CALLEE, "caller": CALLER}
        for name, source in files.items():
            (self.folder / f"{name}.py").write_text(source)
        self.environment = {
            "PYTHONPATH": os.pathsep.join([str(folder), str(Path(miseal.__file__).parents[1])]),
            "NUMBA_CACHE_DIR": "",
        }

    def start(self, argument="1", first="pass", numba="pass"):
        program = (
            f"{numba}\nfrom toy.caller import twice; {first}\n"
            f"print(twice({argument}), 'cached' if twice.stats.cache_hits else 'compiled')"
        )
        command, environment = [sys.executable, "-B", "-c", program], os.environ | self.environment
        return subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True)

    def call(self, *arguments, **options):
        return self.start(*arguments, **options).communicate()[0].strip()

    def cached(self):
        return list(self.folder.glob("__pycache__/*"))


@pytest.fixture
def toy(tmp_path):
    return Toy(tmp_path)


def test_only_a_change_to_what_a_function_imports_compiles_it_again(toy):
    assert toy.call() == "4 compiled"
    (toy.folder / "unrelated.py").write_text("STEP = 3")
    assert toy.call() == "4 cached"
    (toy.folder / "constants.py").write_text("STEP = 2")
    assert toy.call() == "6 compiled"


def test_compiling_is_announced_once_and_loading_neither_that_nor_imports_the_compiler(toy):
    first = (
        "from miseal.base.compiling import when_compiling; import sys\n"
        "with when_compiling(lambda: print('wait')): twice(1)\n"
        "print('numba.np.linalg' in sys.modules)"
    )
    assert toy.call(first=first).split() == ["wait", "True", "4", "compiled"]
    assert toy.call(first=first).split() == ["False", "4", "cached"]


def test_a_damaged_entry_is_replaced(toy):
    toy.call()
    assert toy.cached()
    for file in toy.cached():
        file.write_bytes(file.read_bytes()[:-100])
    assert [toy.call(), toy.call()] == ["4 compiled", "4 cached"]


def test_a_full_disk_costs_only_the_cache(toy):
    assert toy.call(first=FULL_DISK) == "4 compiled"
    assert not toy.cached()


def test_jobs_that_compile_at_once_keep_each_others_entries(toy):
    jobs = [toy.start(argument) for argument in ("1", "0.25", "1")]
    assert [job.communicate()[0].split()[0] for job in jobs] == ["4", "2.5", "4"]
    assert [toy.call("1"), toy.call("0.25")] == ["4 cached", "2.5 cached"]


def test_an_unwritable_installation_uses_the_users_cache_or_none(toy, tmp_path):
    # A file in the folder's place stops root too, which permissions do not.
    blocked = toy.folder / "__pycache__"
    blocked.touch()
    toy.environment |= {"HOME": str(blocked), "XDG_CACHE_HOME": str(blocked)}
    assert toy.call() == "4 compiled"
    toy.environment |= {"HOME": str(tmp_path), "XDG_CACHE_HOME": str(tmp_path)}
    assert [toy.call(), toy.call()] == ["4 compiled", "4 cached"]


@pytest.mark.parametrize(
    "change",
    [
        "import numba.core.ccallback; del caching.FunctionCache",
        "caching.FunctionCache = type('Renamed', (), {'__init__': lambda self, function: None})",
        "caching.FunctionCache = type('Other', (caching.FunctionCache,), {'_load_overload': id})",
    ],
)
def test_numbas_own_cache_takes_over_when_its_private_parts_change(toy, change):
    numba = f"import numba; from numba.core import caching; {change}"
    assert [toy.call(numba=numba), toy.call(numba=numba)] == ["4 compiled", "4 cached"]
    assert any(file.suffix == ".nbi" for file in toy.cached())


def test_numba_still_has_the_private_parts_that_the_cache_replaces():
    """If this fails, read numba's `core/caching.py` and adapt `base/jit.py`."""
    import inspect

    import numba
    from numba.core import caching

    def function():
        pass

    assert isinstance(numba.njit(function)._cache, caching.NullCache)
    cache = caching.FunctionCache(function)
    assert cache._impl.filename_base and cache.cache_path
    used = set(re.findall(r"_cache_file\.(\w+)", inspect.getsource(caching.Cache)))
    assert used == {"load", "save", "flush"}
