"""Compiled kernels on disk: a file for each, which carries its own checksum.

numba's own cache trusts its files, so a damaged one fails or crashes every later start. Here it
counts as missing, and is compiled and written again. This is the only user of numba's private API.
"""

import hashlib
import os
import pickle
import secrets
import sqlite3
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import platformdirs
from numba.core import caching, compiler, runtime, serialize

CHECKSUM_BYTES = hashlib.sha256().digest_size
LONGEST_WAIT_SECONDS = 180


def keep_on_disk(kernel: Any, fingerprint: str) -> None:
    """`fingerprint` must change whenever the kernel's machine code would."""
    if folder := cache_folder():
        kernel._cache = KernelCache(folder, kernel.__name__, fingerprint)


class KernelCache(caching.NullCache):
    def __init__(self, folder: Path, name: str, fingerprint: str) -> None:
        self._folder, self._name, self._fingerprint = folder, name, fingerprint

    def load_overload(self, signature: Any, context: Any) -> Any:
        path = self._path(signature, context.codegen())
        try:
            stored = path.read_bytes()
            checksum, body = stored[:CHECKSUM_BYTES], stored[CHECKSUM_BYTES:]
            if checksum != _checksum(path, body):
                return None
            parts = pickle.loads(body)
        except (OSError, ImportError, AttributeError):  # It is missing, or names a type that moved.
            return None
        # Running needs only the allocator. numba would load its whole compiler here.
        runtime.rtsys.initialize(context)
        return compiler.CompileResult._rebuild(context, *parts)

    def save_overload(self, signature: Any, result: Any) -> None:
        if result.library.has_dynamic_globals:  # It holds addresses of this process.
            return
        # Loading a callee's environment imports its module, and numba's import SciPy. One that
        # holds no constants is never read.
        *parts, environments = result._reduce()
        body = serialize.dumps((*parts, [each for each in environments if each.consts]))
        path = self._path(signature, result.codegen)
        draft = path.with_suffix(f".{secrets.token_hex(4)}.part")
        try:
            draft.write_bytes(_checksum(path, body) + body)
            draft.replace(path)
        except OSError:  # A full disk only means compiling again next time.
            with suppress(OSError):
                draft.unlink()

    def _path(self, signature: Any, codegen: Any) -> Path:
        processor = codegen.magic_tuple()
        return self._folder / f"{self._name}-{_key(self._fingerprint, signature, processor)}.nbc"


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


@contextmanager
def turn_to_compile() -> Iterator[None]:
    """Wait while another process of this installation compiles, since it makes the same files.

    SQLite's lock works on every system, and ends with its process. Without it, both compile.
    """
    with ExitStack() as held:
        if folder := cache_folder():
            with suppress(sqlite3.Error):
                lock = sqlite3.connect(folder / f"{_key(__file__)}.lock", LONGEST_WAIT_SECONDS)
                held.enter_context(closing(lock)).execute("BEGIN EXCLUSIVE")
        yield


def _key(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:16]


def _checksum(path: Path, body: bytes) -> bytes:
    return hashlib.sha256(path.name.encode() + body).digest()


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
