"""Compiled kernels on disk: a file for each, which carries its own checksum.

numba's own cache trusts its files, so a damaged one fails or crashes every later start. Here it
counts as missing, and is compiled and written again.
"""

import hashlib
import os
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

from rlnet.solver.numba_adapter import keep_in

CHECKSUM_BYTES = hashlib.sha256().digest_size
LONGEST_WAIT_SECONDS = 180


def keep_on_disk(kernel: Any, fingerprint: str) -> None:
    """`fingerprint` must change whenever the kernel's machine code would."""
    if folder := cache_folder():
        keep_in(KernelFiles(folder, kernel.__name__, fingerprint), kernel)


class KernelFiles:
    def __init__(self, folder: Path, name: str, fingerprint: str) -> None:
        self._folder, self._name, self._fingerprint = folder, name, fingerprint

    def read(self, key: object) -> bytes | None:
        path = self._path(key)
        try:
            stored = path.read_bytes()
        except OSError:
            return None
        checksum, body = stored[:CHECKSUM_BYTES], stored[CHECKSUM_BYTES:]
        return body if checksum == _checksum(path, body) else None

    def write(self, key: object, body: bytes) -> None:
        path = self._path(key)
        draft = path.with_suffix(f".{secrets.token_hex(4)}.part")
        try:
            draft.write_bytes(_checksum(path, body) + body)
            draft.replace(path)
        except OSError:  # A full disk only means compiling again next time.
            with suppress(OSError):
                draft.unlink()

    def _path(self, key: object) -> Path:
        return self._folder / f"{self._name}-{_key(self._fingerprint, key)}.nbc"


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
