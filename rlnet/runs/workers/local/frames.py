"""Whole messages over a pipe."""

import struct
from collections.abc import Iterator
from enum import IntEnum
from typing import IO

HEADER = struct.Struct("<BQ")


class Kind(IntEnum):
    TASK = 1
    STOP = 2
    HEARTBEAT = 3
    COMPILING = 4
    READY = 5
    REPORT = 6


def write(pipe: IO[bytes], kind: Kind, body: bytes = b"") -> None:
    pipe.write(HEADER.pack(kind, len(body)) + body)
    pipe.flush()


def read(pipe: IO[bytes]) -> Iterator[tuple[Kind, bytes]]:
    """Ends with the pipe. A message that was cut short by its sender's death is dropped."""
    while len(header := pipe.read(HEADER.size)) == HEADER.size:
        kind, length = HEADER.unpack(header)
        if len(body := pipe.read(length)) < length:
            return
        yield Kind(kind), body
