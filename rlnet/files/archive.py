"""The container of everything that rlnet stores: a zip of JSON and NumPy arrays, with a version."""

import io
import json
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from rlnet.errors import Fault, InputError
from rlnet.limits import Limit

FORMAT = 2
MANIFEST = "rlnet.json"
UNPACKED_BYTES = Limit(2e9, "unpacked bytes", "No run that rlnet stores is this large.")

Contents = dict[str, Any]
"""By name: arrays, bytes, and whatever JSON can hold."""


def _with_coded_notes(contents: Contents) -> Contents:
    """Format 1 stored bare sentences, and marked an assumed size of a unit by one of them."""
    notes = contents.get("notes", [])
    for place, text in enumerate(notes):
        notes[place] = [text, "note", {}]
        if said := re.fullmatch(r"Assumed (\S+) hours for the size of a unit\.", text):
            size = contents["settings"]["unit_capacity_hours"]
            value = size if said[1] == f"{size:,.10g}" else float(said[1].replace(",", ""))
            notes[place][1:] = "assumed", {"setting": "unit_capacity_hours", "value": value}
    return contents


MIGRATIONS: dict[int, Callable[[Contents], Contents]] = {1: _with_coded_notes}
"""For each earlier format, the step that brings its contents to the next one."""

SIGNS_OF_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    ArithmeticError,
    AttributeError,
    EOFError,
    LookupError,
    MemoryError,
    OSError,
    RuntimeError,
    TypeError,
    ValueError,
)


def zipped(files: Mapping[str, bytes], level: int = 6) -> bytes:
    """A zip without dates, so that the same files give the same bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            method = zipfile.ZIP_STORED if name.endswith(".zip") else zipfile.ZIP_DEFLATED
            archive.writestr(entry, data, method, level)
    return buffer.getvalue()


def pack(kind: str, contents: Contents) -> bytes:
    manifest, files = {"format": FORMAT, "kind": kind}, {}
    for name, value in contents.items():
        if isinstance(value, np.ndarray):
            np.save(buffer := io.BytesIO(), value, allow_pickle=False)
            files[f"{name}.npy"] = buffer.getvalue()
        elif isinstance(value, bytes):
            files[f"{name}.zip"] = value
        else:
            manifest[name] = value
    return zipped({MANIFEST: json.dumps(manifest).encode(), **files}, level=1)


@contextmanager
def unpacked(data: bytes, kind: str, file: str | None = None) -> Iterator[Contents]:
    """The contents in today's format. Whatever fails while they are used counts as damage."""
    try:
        yield _contents(data, kind)
    except InputError as error:
        raise InputError(Fault(fault.cause, file) for fault in error.faults) from None
    except SIGNS_OF_DAMAGE as error:
        cause = f"this is not a stored {kind}, or it is damaged ({error})"
        raise InputError([Fault(cause, file)]) from error


def refuse_newer(data: bytes, file: str) -> None:
    """Keep a later release's file from being written over. A damaged one may be."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            version = int(json.loads(archive.read(MANIFEST))["format"])
    except SIGNS_OF_DAMAGE:
        return
    _check_format(version, file)


def _check_format(version: int, file: str | None = None) -> None:
    if version > FORMAT:
        cause = (
            f"a newer rlnet stored this in format {version}, and this one reads up to format "
            f"{FORMAT}. It is left as it is: upgrade rlnet to open it"
        )
        raise InputError([Fault(cause, file)])


def _contents(data: bytes, kind: str) -> Contents:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        UNPACKED_BYTES.check(sum(entry.file_size for entry in archive.infolist()))
        contents = json.loads(archive.read(MANIFEST))
        _check_format(contents["format"])
        if contents["kind"] != kind:
            raise InputError(f"this holds a stored {contents['kind']}, not a {kind}")
        for member in archive.namelist():
            name, _, suffix = member.rpartition(".")
            if suffix == "npy":
                stream = io.BytesIO(archive.read(member))
                contents[name] = np.lib.format.read_array(stream, allow_pickle=False)
            elif suffix == "zip":
                contents[name] = archive.read(member)
    for version in range(contents["format"], FORMAT):
        contents = MIGRATIONS[version](contents)
    return contents
