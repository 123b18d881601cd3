"""Reading networks from the files that planners save."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from rlnet.errors import InputError
from rlnet.network import Network, Settings
from rlnet.network.columns import SITE_TEXT

__all__ = ["read"]


def _table(path: Path) -> pd.DataFrame:
    if not path.is_file():
        raise InputError(f"{path}: there is no such file")
    text = dict.fromkeys([*SITE_TEXT, "product", "from", "to", "allowed"], str)
    rows = pd.read_csv(
        path, dtype=text, keep_default_na=False, na_values=[""], float_precision="round_trip"
    )
    return rows.set_axis(pd.MultiIndex.from_product([[path.name], rows.index + 2]))


def read(
    path: str | Path | None = None,
    *,
    collection: str | Path | None = None,
    facility: str | Path | None = None,
    plant: str | Path | None = None,
    settings: Mapping[str, Any] | None = None,
) -> Network:
    """Read a folder, one list of sites, or a list for each kind."""
    lists = {"collection": collection, "facility": facility, "plant": plant}
    sites = [_table(Path(file)).assign(kind=kind) for kind, file in lists.items() if file]
    tables, values = {}, {}
    if path is not None and (folder := Path(path)).is_dir():
        sites.append(_table(folder / "sites.csv"))
        files = {name: folder / f"{name}.csv" for name in ("products", "lanes")}
        tables = {name: _table(file) for name, file in files.items() if file.exists()}
        if (file := folder / "settings.toml").exists():
            values = tomllib.loads(file.read_text(encoding="utf-8"))
    elif path is not None:
        sites.append(_table(Path(path)))
    chosen = Settings(**values | dict(settings or {}))
    return Network(pd.concat(sites), tables.get("products"), tables.get("lanes"), chosen)
