"""The settings of a server. Each is a flag of `rlnet serve`, and a variable RLNET_<NAME>."""

import os
from pathlib import Path
from typing import Any, Self

import platformdirs

from rlnet.declared import Declared, declare


class Hosting(Declared):
    host: str = declare(
        "127.0.0.1", "Address",
        "Where to listen. Any address but loopback requires the token.",
        group="server",
    )  # fmt: skip
    port: int = declare(
        8050, "Port", "Where to listen; 0 takes any free port.", group="server", ge=0, le=65_535
    )
    data_dir: str | None = declare(
        None, "Data folder",
        "Where runs are kept. By default, rlnet's folder among the user's application data.",
        group="server",
    )  # fmt: skip
    workers: int | None = declare(
        None, "Local workers",
        "The most solves at once. By default half the cores, from 2 to 8.",
        group="server", ge=1, le=64,
    )  # fmt: skip
    broker: str | None = declare(
        None, "Broker",
        "A Redis URL. Solves then go to the workers that `rlnet worker` starts.",
        group="server",
    )  # fmt: skip
    token: str | None = declare(
        None, "Token",
        "The password that every visitor must give. By default one is made where it is needed.",
        group="server",
    )  # fmt: skip
    allowed_hosts: str = declare(
        "", "Host names",
        "Names that visitors use, with commas between, besides this machine's own.",
        group="server",
    )  # fmt: skip
    osrm: str | None = declare(
        None, "Road server",
        "The URL of your OSRM server. The dashboard then offers road distances.",
        group="server",
    )  # fmt: skip

    @classmethod
    def from_environment(cls, **given: Any) -> Self:
        """Values that are given, and not None, override the variables."""
        found = {name: os.environ.get(f"RLNET_{name.upper()}") for name in cls.model_fields}
        found |= {name: value for name, value in given.items() if value is not None}
        return cls(**{name: value for name, value in found.items() if value not in (None, "")})

    @property
    def folder(self) -> Path:
        return Path(self.data_dir or platformdirs.user_data_dir("rlnet", appauthor=False))
