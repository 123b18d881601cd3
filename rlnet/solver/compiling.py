"""How kernels are compiled, and where they are kept."""

import hashlib
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
import platformdirs
from numba.core import event
from numba.extending import is_jitted

Function = TypeVar("Function", bound=Callable[..., Any])

as_int = cast(Callable[[Any], int], np.int64)
"""numba compiles a kernel again for each literal or width of integer it gets. This gives it one."""


@cache
def cache_folder() -> Path | None:
    """The first folder for compiled kernels that can be written."""
    for base in (
        os.environ.get("RLNET_CACHE_DIR") or os.environ.get("NUMBA_CACHE_DIR"),
        platformdirs.user_cache_path("rlnet", appauthor=False),
        _own_temporary_folder(),
    ):
        if base and _writable(folder := Path(base, "kernels")):
            return folder
    return None


@cache
def fingerprint(module: str) -> str:
    """A digest of all that numba freezes into a module's kernels, once its imports have run.

    numba notices a change to a kernel's own file only. This also covers the kernels, the constants
    and the record types that the file imports, from whatever package.
    """
    names = vars(sys.modules[module])
    digest = hashlib.sha256(f"{sys.version} {numba.__version__}".encode())
    digest.update(Path(__file__).read_bytes() + Path(names["__file__"]).read_bytes())
    for name, value in names.items():
        if is_jitted(value) and value.__module__ != module:
            digest.update(fingerprint(value.__module__).encode())
        elif isinstance(value, int | float | tuple | np.dtype) or hasattr(value, "_fields"):
            digest.update(f"{name} {getattr(value, '_fields', value)!r}".encode())
    return digest.hexdigest()[:16]


@contextmanager
def noticing_compilation(on_compile: Callable[[], None]) -> Iterator[None]:
    """Call `on_compile` once, as soon as a kernel turns out not to be in the cache."""
    once = cache(on_compile)

    class Listener(event.Listener):
        def on_start(self, _: object) -> None:
            once()

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield


def _own_temporary_folder() -> Path | None:
    """Cached kernels are code, so a folder that another user could have filled will not do."""
    try:
        if sys.platform == "win32":
            return Path(tempfile.gettempdir(), "rlnet")
        folder = Path(tempfile.gettempdir(), f"rlnet-{os.getuid()}")
        folder.mkdir(mode=0o700, exist_ok=True)
        return folder if folder.lstat().st_uid == os.getuid() else None
    except OSError:
        return None


def _writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


def kernel(function: Function) -> Function:
    """Compile a function that runs long enough to be worth releasing the GIL for."""
    return _cached(function, nogil=True)


def brief(function: Function) -> Function:
    """Compile a function that returns sooner than the GIL could change hands."""
    return _cached(function, nogil=False)


def _cached(function: Function, nogil: bool) -> Function:
    folder, config = cache_folder(), cast(Any, numba.config)
    usual = config.CACHE_DIR
    config.CACHE_DIR = str(folder / fingerprint(function.__module__)) if folder else usual
    try:
        return _compile(function, cache=bool(folder), nogil=nogil)
    finally:
        config.CACHE_DIR = usual


def part(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return _compile(function, no_cpython_wrapper=True)


def inner(function: Function) -> Function:
    """Compile a `part` that allocates nothing.

    Without reference counting, passing it a tuple of arrays costs nothing.
    """
    return _compile(function, no_cpython_wrapper=True, _nrt=False)


def _compile(function: Function, **options: Any) -> Function:
    fingerprint(function.__module__)  # Now, while the module holds the same names in every process.
    options |= {"error_model": "numpy", "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(function, **options))
