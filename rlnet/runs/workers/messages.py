"""What a server and its workers say to each other: a line of JSON, then packed arrays."""

import json
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self


class Message:
    """A dataclass of JSON values and bytes."""

    def encode(self) -> bytes:
        values = asdict(self)  # type: ignore[call-overload]
        blobs = {name: value for name, value in values.items() if isinstance(value, bytes)}
        plain = {name: value for name, value in values.items() if name not in blobs}
        header = json.dumps([plain, {name: len(blob) for name, blob in blobs.items()}])
        return b"".join((header.encode(), b"\n", *blobs.values()))

    @classmethod
    def decode(cls, data: bytes) -> Self:
        at = data.index(b"\n") + 1
        values, lengths = json.loads(data[:at])
        for name, length in lengths.items():
            values[name] = data[at : at + length]
            at += length
        return cls(**values)


@dataclass(frozen=True)
class Task(Message):
    """One attempt at a run, with all that it needs: workers read no database."""

    ticket: str
    options: dict[str, Any]
    network: bytes = field(repr=False)
    start: bytes = field(default=b"", repr=False)
    """A front that lends its designs."""
    start_network: bytes = field(default=b"", repr=False)
    """The network of `start`, where it is another."""
    improving: bool = False
    """Whether `start` is the run's own front, so that nothing worse may replace it."""
    seconds_before: float = 0.0
    """What earlier attempts at this run took. The time on its fronts includes that."""
    runs_due: int = 1
    """How many runs, this one included, are being solved or wait to be."""

    def on_threads(self, threads: int | None) -> Self:
        return replace(self, options=self.options | {"threads": threads})


@dataclass(frozen=True)
class Report(Message):
    """Where an attempt stands. Each report is complete, so only the latest matters."""

    ticket: str
    state: str
    """A run's state. "queued" hands the run back, for another worker to take."""
    message: str = ""
    front: bytes = field(default=b"", repr=False)
    summary: dict[str, Any] | None = None

    @property
    def final(self) -> bool:
        return self.state != "running"
