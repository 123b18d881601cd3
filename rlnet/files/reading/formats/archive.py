"""Zip files, read in memory. An entry's name is only ever a label, never a path."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from rlnet.errors import InputError
from rlnet.files.reading import limits

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


@contextmanager
def opened(data: bytes) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = archive.infolist()
            limits.FILES.check(len(entries))
            limits.UNPACKED_BYTES.check(sum(entry.file_size for entry in entries))
            if any(entry.flag_bits & 1 for entry in entries):
                raise InputError("the file has a password. Save a copy without one")
            if {e.compress_type for e in entries} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
                raise InputError("the zip is packed in an unusual way. Use the ordinary Deflate")
            yield archive
    except InputError:
        raise
    except _DAMAGE:
        raise InputError("the file is damaged or cut short. Save it again") from None


def unpacked(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    """No more than the size that the entry declares, which the limit has seen."""
    with archive.open(entry) as stream:
        return stream.read(entry.file_size + 1)


def unpacked_size(data: bytes) -> int:
    if not is_zip(data):
        return len(data)
    with opened(data) as archive:
        return sum(entry.file_size for entry in archive.infolist())
