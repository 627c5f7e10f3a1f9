"""Compilation by numba, cached on disk wherever that is possible.

numba's own cache overlooks a change to a callee in another file, fails on a full disk or a damaged
file, and keeps an index in which jobs that compile at once can mix up their entries. So numba only
chooses the folder and packs the code, and each entry is a file that vouches for itself.

numba has no public way to replace its cache. This is the one module that uses its private parts.
Where they have changed, numba's own cache takes over, and tests/base/test_jit.py fails.
"""

import hashlib
import pickle
import secrets
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from miseal.base.compiling import announce
from miseal.base.imports import reached_files

try:
    from numba.core.caching import FunctionCache
    from numba.core.runtime import rtsys
    from numba.core.serialize import dumps
except ImportError:
    FunctionCache = object  # type: ignore[assignment, misc]

Function = TypeVar("Function", bound=Callable[..., Any])

_SEAL_BYTES = hashlib.sha256().digest_size
_CHANGED = (AttributeError, TypeError)


def compiled(**options: Any) -> Callable[[Function], Function]:
    """`numba.njit` with a disk cache; `options` go to numba."""

    def decorate(function: Function) -> Function:
        try:
            dispatcher = numba.njit(cache=True, **options)(function)
        except (RuntimeError, OSError):  # numba finds no writable folder.
            return cast(Function, numba.njit(**options)(function))
        with suppress(OSError, *_CHANGED):
            dispatcher._cache = _Cache(function, numbas_own=dispatcher._cache)
        return cast(Function, dispatcher)

    return decorate


class _Cache(FunctionCache):
    def __init__(self, function: Callable[..., Any], numbas_own: Any) -> None:
        super().__init__(function)
        sources = _sources_digest(Path(function.__code__.co_filename), function.__module__)
        self._cache_file = _Entries(Path(self.cache_path), self._impl.filename_base, sources)
        self._numbas_own = numbas_own

    def load_overload(self, *arguments: Any, **named: Any) -> Any:
        try:
            # numba would first import its whole compiler. Loaded code needs only its runtime.
            rtsys.initialize(*arguments[1:])
            code = self._load_overload(*arguments, **named)
        except _CHANGED:
            self.save_overload = self._numbas_own.save_overload  # type: ignore[method-assign]
            code = self._numbas_own.load_overload(*arguments, **named)
        if code is None:
            announce()
        return code

    def save_overload(self, *arguments: Any, **named: Any) -> None:
        with suppress(OSError, *_CHANGED):
            super().save_overload(*arguments, **named)


class _Entries:
    """A function's machine code: one file for each key, which is a signature and a processor."""

    def __init__(self, folder: Path, name: str, sources: bytes) -> None:
        self._folder, self._name, self._sources = folder, name, sources

    def load(self, key: Any) -> Any:
        try:
            content = self._file(key).read_bytes()
        except OSError:
            return None
        seal, packed = content[:_SEAL_BYTES], content[_SEAL_BYTES:]
        if seal != self._seal(packed):
            return None
        if b"_numba_hashsecret" in packed:
            import numba.cpython.hashing  # noqa: F401 (it defines those symbols)
        stored_key, code = pickle.loads(packed)
        return code if stored_key == key else None

    def save(self, key: Any, code: Any) -> None:
        packed, file = dumps((key, code)), self._file(key)
        temporary = file.with_suffix(f".{secrets.token_hex(6)}")
        try:
            temporary.write_bytes(self._seal(packed) + packed)
            temporary.replace(file)
        finally:
            temporary.unlink(missing_ok=True)

    def flush(self) -> None:
        for file in self._folder.glob(f"{self._name}.*"):
            file.unlink(missing_ok=True)

    def _file(self, key: Any) -> Path:
        digest = hashlib.sha256(repr(key).encode()).hexdigest()[:16]
        return self._folder / f"{self._name}.{digest}.nbc"

    def _seal(self, packed: bytes) -> bytes:
        return hashlib.sha256(numba.__version__.encode() + self._sources + packed).digest()


@cache
def _sources_digest(file: Path, module: str) -> bytes:
    """Covers the module and all that it imports from its own package, however deep."""
    root = file.absolute().parents[module.count(".")]
    digests = (hashlib.sha256(one.read_bytes()).digest() for one in reached_files(file, root))
    return hashlib.sha256(b"".join(sorted(digests))).digest()
