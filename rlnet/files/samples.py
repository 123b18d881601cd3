"""The networks that ship with rlnet."""

import tomllib
from dataclasses import dataclass
from functools import cache

from rlnet.errors import InputError
from rlnet.files import bundled
from rlnet.files.reading import read
from rlnet.network import Network


@dataclass(frozen=True)
class Sample:
    title: str
    description: str
    """What it holds, which of its figures are invented, and whom to credit."""


SAMPLES = {
    name: Sample(**entry)
    for name, entry in tomllib.loads(
        (bundled.folder("sample_data") / "samples.toml").read_text(encoding="utf-8")
    ).items()
}
FIRST_SAMPLE = next(iter(SAMPLES))
"""The one to show on a first visit."""


@cache
def sample(name: str) -> Network:
    """A network that ships with rlnet: us-queues, us, today, or example-1 to example-3."""
    if name not in SAMPLES:
        raise InputError(f"there is no sample {name!r}; choose from {', '.join(SAMPLES)}")
    return read(bundled.folder("sample_data") / name)
