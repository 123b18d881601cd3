"""Writing files whole or not at all, and never over the planner's own.

Each folder written to keeps a ledger of checksums. A file is replaced only while it still is what
rlnet wrote, so one that was edited since is as safe as one that rlnet never saw.
"""

import hashlib
import json
import os
import re
import secrets
import shutil
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from rlnet.errors import Fault, InputError

LEDGER = ".rlnet-written"
_FILE_NAME = re.compile(r"\.(csv|geojson|html|json|ods|pdf|rlnet|txt|xlsx?|zip)", re.IGNORECASE)
IN_USE = "this is open in another program, or read-only. Close it, or write somewhere else"
PAUSES = (0.05, 0.2, 0.75)
"""Seconds between tries. On Windows, a virus scanner holds a new file for a moment."""

Ledger = dict[str, list[str]]


def path_of(name: str | os.PathLike[str]) -> Path:
    """With ~ expanded, which no shell does in a script, in `--out=~/run`, or on Windows."""
    return Path(os.path.expanduser(name))  # noqa: PTH111 (Path's own raises on "~$draft.xlsx")


def read_file(path: Path) -> bytes:
    with _explained(f"cannot read {path}"):
        return path.read_bytes()


def write_file(path: Path, data: bytes) -> None:
    write_files(path.parent, {path.name: data})


def write_files(folder: Path, files: Mapping[str, bytes | None]) -> None:
    """Put files in a folder, making it if need be. A name given None must not remain there.

    All change or none does, even if the disk is full or another program holds one of them.
    """
    new = {name: data for name, data in files.items() if data is not None}
    with _explained(f"cannot write to {folder}"):
        ledger = _read_ledger(folder)
        coming = {name: [hashlib.sha256(data).hexdigest()] for name, data in new.items()}
        old = _own_files(folder, files, _joined(ledger, coming))
        # Both versions are listed, so that a crash between two files disowns neither.
        ledger |= _joined(old, coming)
        folder.mkdir(parents=True, exist_ok=True)
        with _staged(folder, {LEDGER: json.dumps(ledger, indent=1).encode(), **new}) as drafts:
            _swap_all(folder, drafts | dict.fromkeys(old.keys() - new.keys()))


def refuse_file_name(folder: Path, choices: str) -> None:
    """Refuse to make a folder with a name like plan.json, which asks for a file."""
    if _FILE_NAME.fullmatch(folder.suffix) and not folder.is_dir():
        raise InputError(f"cannot write this as {folder.suffix}: name a folder, or {choices}")


def check_writable(folder: Path, names: Iterable[str]) -> None:
    """Fail as `write_files` would, and leave nothing behind."""
    with _explained(f"cannot write to {folder}"):
        _own_files(folder, names, _read_ledger(folder))
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        with _staged(nearest, {"probe": b"rlnet"}):
            pass


def _own_files(folder: Path, names: Iterable[str], ledger: Ledger) -> Ledger:
    """The checksums of the named files that exist. Refuses unless rlnet wrote every one."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file, and a folder is needed. Choose another name")
    found = {name: [_checksum(folder / name)] for name in names if os.path.lexists(folder / name)}
    cause = "rlnet did not write this, or it was changed since. Move it, or write somewhere else"
    if foreign := [name for name in found if found[name][0] not in _vouched(folder, name, ledger)]:
        raise InputError(Fault(cause, str(folder / name)) for name in foreign)
    if held := [name for name in found if _held(folder / name)]:
        raise InputError(Fault(IN_USE, str(folder / name)) for name in held)
    return found


def _vouched(folder: Path, name: str, ledger: Ledger) -> Iterator[str]:
    """The checksums listed for a file. On Windows and macOS, Plan.csv and plan.csv are one file."""
    for listed, checksums in ledger.items():
        with suppress(OSError):
            if listed.casefold() == name.casefold() and (folder / listed).samefile(folder / name):
                yield from checksums


def _held(path: Path) -> bool:
    """Whether a file is read-only or, on Windows, open in a program such as Excel."""
    try:
        path.open("r+b").close()
    except PermissionError:
        return True
    return False


def _joined(one: Ledger, other: Ledger) -> Ledger:
    return {name: sorted({*one.get(name, []), *other.get(name, [])}) for name in one | other}


def _checksum(path: Path) -> str:
    if path.is_dir():
        raise InputError(f"{path} is a folder, and a file is needed. Choose another name")
    if path.is_symlink() or not path.is_file():
        return "not a plain file"
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _read_ledger(folder: Path) -> Ledger:
    """A lost or damaged ledger vouches for nothing."""
    with suppress(OSError, ValueError, TypeError, AttributeError):
        entries = json.loads((folder / LEDGER).read_bytes())
        return {name: list(map(str, checksums)) for name, checksums in entries.items()}
    return {}


def _swap_all(folder: Path, drafts: Mapping[str, Path | None]) -> None:
    """Put each draft in its place, and if one fails, put back the files that were there."""
    present = [name for name in drafts if (folder / name).is_file()]
    with _scratch_names(folder, present) as copies:
        for name, copy in copies.items():
            shutil.copy2(folder / name, copy)
        swapped = []
        try:
            for name, draft in drafts.items():
                _swap(folder / name, draft)
                swapped.append(name)
        except BaseException:
            # The ledger came first, so it goes back last, and only if all the rest have.
            for name in reversed(swapped):
                _swap(folder / name, copies.get(name))
            raise


def _swap(path: Path, draft: Path | None) -> None:
    """Replace a file, or without a draft remove it. Windows refuses while anyone is reading it."""
    for pause in (0, *PAUSES):
        time.sleep(pause)
        with suppress(PermissionError):
            if draft:
                draft.replace(path)
            else:
                path.unlink()
            return
    raise InputError([Fault(IN_USE, str(path))])


@contextmanager
def _staged(folder: Path, files: Mapping[str, bytes]) -> Iterator[dict[str, Path]]:
    with _scratch_names(folder, files) as drafts:
        for name, draft in drafts.items():
            with draft.open("xb") as file:
                file.write(files[name])
                file.flush()
                os.fsync(file.fileno())
        yield drafts


@contextmanager
def _scratch_names(folder: Path, names: Iterable[str]) -> Iterator[dict[str, Path]]:
    paths = {name: folder / f".rlnet-{secrets.token_hex(6)}.part" for name in names}
    try:
        yield paths
    finally:
        for path in paths.values():
            with suppress(OSError):
                path.unlink()


@contextmanager
def _explained(failure: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{failure}: {error.strerror or error}") from error
