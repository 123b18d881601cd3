"""How kernels are compiled, and where they are kept."""

import hashlib
import os
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
import platformdirs

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def cache_folder() -> Path | None:
    """A writable folder for this very code.

    numba notices a change to a kernel's own file, but not to the kernels that it calls. So the
    folder is named after all of them.
    """
    here = Path(__file__).parent
    digest = hashlib.sha256(f"{here} {sys.version} {numba.__version__}".encode())
    for source in sorted(here.glob("*.py")):
        digest.update(source.read_bytes())
    for base in (
        os.environ.get("RLNET_CACHE_DIR") or os.environ.get("NUMBA_CACHE_DIR"),
        platformdirs.user_cache_path("rlnet", appauthor=False),
        _own_temporary_folder(),
    ):
        if base and _writable(folder := Path(base, f"kernels-{digest.hexdigest()[:16]}")):
            return folder
    return None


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
    """Compile a function that Python calls."""
    folder, usual = cache_folder(), numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder or usual)
    try:
        return numba.njit(function, cache=bool(folder), nogil=True, error_model="numpy")
    finally:
        numba.config.CACHE_DIR = usual


def inner(function: Function) -> Function:
    """Compile a function that only kernels call, and that allocates nothing.

    Without reference counting, passing it a tuple of arrays costs nothing.
    """
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    return numba.njit(function, error_model="numpy", **options)
