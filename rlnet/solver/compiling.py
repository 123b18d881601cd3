"""How kernels are compiled."""

import hashlib
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.extending import is_jitted

from rlnet.solver import numba_adapter
from rlnet.solver.kernel_cache import keep_on_disk

Function = TypeVar("Function", bound=Callable[..., Any])

as_int = cast(Callable[[Any], int], np.int64)
"""numba compiles a kernel again for each literal or width of integer it gets. This gives it one."""
unsigned = cast(Callable[[Any], int], np.uint32)
"""An index that cannot count from the end, which spares a hot loop the test for that."""


@cache
def fingerprint(module: str) -> str:
    """A digest of all that numba freezes into a module's kernels, once its imports have run.

    That is the module's own file, and the kernels, the constants and the record types that it
    imports, from whatever package.
    """
    names = vars(sys.modules[module])
    digest = hashlib.sha256(f"{sys.version} {numba.__version__} {np.__version__}".encode())
    for file in (__file__, numba_adapter.__file__, names["__file__"]):
        digest.update(Path(file).read_bytes())
    for name, value in names.items():
        if is_jitted(value) and value.__module__ != module:
            digest.update(fingerprint(value.__module__).encode())
        elif isinstance(value, int | float | tuple | np.dtype) or hasattr(value, "_fields"):
            digest.update(f"{name} {getattr(value, '_fields', value)!r}".encode())
    return digest.hexdigest()[:16]


class NotCompiledError(Exception):
    """A kernel is not in the cache."""


@contextmanager
def only_loading() -> Iterator[None]:
    """Raise `NotCompiledError` where this thread would compile."""
    thread = threading.current_thread()

    class Listener(event.Listener):
        def on_start(self, _: object) -> None:
            if threading.current_thread() is thread:
                raise NotCompiledError

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield


def kernel(function: Function) -> Function:
    """Compile a function that runs long enough to be worth releasing the GIL for."""
    return _cached(function, nogil=True)


def brief(function: Function) -> Function:
    """Compile a function that returns sooner than the GIL could change hands."""
    return _cached(function, nogil=False)


def _cached(function: Function, nogil: bool) -> Function:
    compiled = _compile(function, nogil=nogil)
    keep_on_disk(compiled, fingerprint(function.__module__))
    return compiled


def part(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return _compile(function, no_cpython_wrapper=True)


def inner(function: Function) -> Function:
    """Compile a `part` that allocates nothing.

    Without reference counting, passing it a tuple of arrays costs nothing.
    """
    return _compile(function, no_cpython_wrapper=True, _nrt=False)


def summing(function: Function) -> Function:
    """Compile an `inner` whose sums may be taken in any order, as vector instructions need.

    Its last digits then depend on the processor, so no proof may rest on one.
    """
    return _compile(function, no_cpython_wrapper=True, _nrt=False, fastmath={"reassoc"})


def _compile(function: Function, **options: Any) -> Function:
    fingerprint(function.__module__)  # Now, while the module holds the same names in every process.
    options |= {"error_model": "numpy", "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(function, pipeline_class=numba_adapter.Compiler, **options))
