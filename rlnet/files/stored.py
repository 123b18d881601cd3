"""Networks and fronts as bytes that come back exactly, and the folder of a run."""

import hashlib
from dataclasses import asdict
from os import PathLike
from pathlib import Path
from weakref import WeakKeyDictionary, WeakValueDictionary

import numpy as np
import pandas as pd

from rlnet.arguments import checks_kinds
from rlnet.errors import InputError, Note
from rlnet.files import archive, disk
from rlnet.files.archive import Contents
from rlnet.files.tables import csv_bytes
from rlnet.model import Front, Status
from rlnet.model.bound import Bound
from rlnet.model.flows import SPLIT, SPLIT_FIELDS, FlowLog
from rlnet.model.front import ROW_FIELDS
from rlnet.network import Network, Settings

RUN_SUFFIX = ".rlnet"
RUN_FILE, FRONT_FILE = f"run{RUN_SUFFIX}", "front.csv"
TABLES = ("sites", "products", "lanes")
FLOW_ARRAYS = ("moved", "moved_to", "moves_end", "splits", "splits_end")
BOUND_ARRAYS = ("until", "cost", "slope")

# A network never changes, so for as long as one is in use it is packed and unpacked only once.
_packed: WeakKeyDictionary[Network, bytes] = WeakKeyDictionary()
_unpacked: WeakValueDictionary[bytes, Network] = WeakValueDictionary()


def pack_network(network: Network) -> bytes:
    """Equal networks give equal bytes."""
    if network not in _packed:
        notes = [(note, note.code, note.data) for note in network.notes]
        contents: Contents = {"settings": network.settings.model_dump(), "notes": notes}
        for name in TABLES:
            contents |= _table_contents(name, getattr(network, name))
        _packed[network] = archive.pack("network", contents)
    return _packed[network]


def unpack_network(data: bytes) -> Network:
    digest = hashlib.sha256(data).digest()
    if (network := _unpacked.get(digest)) is None:
        with archive.unpacked(data, "network") as contents:
            network = Network(
                **{name: _table(name, contents) for name in TABLES},
                settings=Settings(**contents["settings"]),
                notes=[Note(text, code, **data) for text, code, data in contents["notes"]],
            )
        _unpacked[digest] = network
    return network


def unpack_settings(data: bytes) -> Settings:
    """Those of a packed network, without the work of building it."""
    with archive.unpacked(data, "network") as contents:
        return Settings(**contents["settings"])


def pack_front(front: Front) -> bytes:
    """A front without its network, which stays the same while a solve improves the front."""
    return archive.pack("front", _front_contents(front))


def unpack_front(data: bytes, network: Network) -> Front:
    with archive.unpacked(data, "front") as contents:
        return _front(contents, network)


def run_bytes(front: Front) -> bytes:
    """A front with its network: a run as one file. Other entries may be added to the zip."""
    return archive.pack("run", _front_contents(front) | {"network": pack_network(front.network)})


def load_bytes(data: bytes, file: str | None = None) -> Front:
    """`file` is the name to give in errors."""
    with archive.unpacked(data, "run", file) as contents:
        return _front(contents, unpack_network(contents["network"]))


@checks_kinds
def save(front: Front, path: str | PathLike[str]) -> None:
    """Write a run: a folder with `front.csv`, or one file if the name ends in `.rlnet`."""
    path = disk.path_of(path)
    check_can_save(path)
    if _is_one_file(path):
        disk.write_file(path, run_bytes(front))
    else:
        disk.write_files(path, {RUN_FILE: run_bytes(front), FRONT_FILE: csv_bytes(front.table)})


def check_can_save(path: Path) -> None:
    """Fail as `save` would, so that it can happen before a long solve and not after it."""
    run = path if _is_one_file(path) else path / RUN_FILE
    if run != path:
        disk.refuse_file_name(path, f"a {RUN_SUFFIX} file")
    if run.is_file():
        archive.refuse_newer(disk.read_file(run), str(run))
    disk.check_writable(run.parent, [run.name] if run == path else [RUN_FILE, FRONT_FILE])


def load(path: str | PathLike[str]) -> Front:
    """Open a run: its folder, or the one file that the dashboard downloads."""
    path = disk.path_of(path)
    if path.is_dir():
        if not (path / RUN_FILE).exists():
            raise InputError(f"{path} is not a run: it holds no {RUN_FILE}")
        path /= RUN_FILE
    return load_bytes(disk.read_file(path), str(path))


def _is_one_file(path: Path) -> bool:
    return path.suffix.lower() == RUN_SUFFIX and not path.is_dir()


def _table_contents(name: str, table: pd.DataFrame) -> Contents:
    """An array for each column. Text becomes positions in the list of its distinct values."""
    contents: Contents = {name: []}
    for position, (column, cells) in enumerate(table.items()):
        if cells.dtype == float:
            values, texts = cells.to_numpy(), None
        else:
            codes, distinct = pd.factorize(cells)
            values, texts = codes.astype("<i4"), distinct.tolist()
        contents[name].append({"column": column, "texts": texts})
        contents[f"{name}/{position}"] = values
    return contents


def _table(name: str, contents: Contents) -> pd.DataFrame:
    table = {}
    for position, entry in enumerate(contents[name]):
        values, texts = contents[f"{name}/{position}"], entry["texts"]
        table[entry["column"]] = values if texts is None else np.array(texts, object)[values]
    return pd.DataFrame(table)


def _front_contents(front: Front) -> Contents:
    return {
        "status": asdict(front.status),
        "designs": front.designs,
        "rows": front.rows,
        **{f"flows/{name}": getattr(front.flow_log, name) for name in FLOW_ARRAYS},
        **{f"bound/{name}": getattr(front.bound, name) for name in BOUND_ARRAYS},
    }


def _front(contents: Contents, network: Network) -> Front:
    front = Front(
        network=network,
        status=Status(**contents["status"]),
        designs=contents["designs"],
        rows=contents["rows"],
        flow_log=FlowLog(*(contents[f"flows/{name}"] for name in FLOW_ARRAYS)),
        bound=Bound(*(contents[f"bound/{name}"] for name in BOUND_ARRAYS)),
    )
    _check_whole(front)
    return front


def _check_whole(front: Front) -> None:
    """Checksums catch accidents. This catches parts that are sound but do not belong together."""
    rows, log, bound = front.rows, front.flow_log, front.bound
    demands = int(np.count_nonzero(front.network.returns))
    facilities = len(front.network.facilities)
    entries = len(log.moves_end)
    if not (
        (rows.dtype, log.splits.dtype) == (ROW_FIELDS, SPLIT_FIELDS)
        and len(rows) > 0
        and np.isfinite(rows["total_cost"] + rows["tardiness"]).all()
        and front.designs.shape[1:] == (facilities,)
        and (log.moves_end[0], len(log.splits_end)) == (demands, entries)
        and len(log.moved) == len(log.moved_to) == log.moves_end[-1]
        and bound.until.shape == bound.cost.shape == bound.slope.shape
        and _within(rows["design"], 1, len(front.designs) + 1)
        and _within(rows["first"], 0, entries)
        and _within(rows["second"][rows["mix"] != 0], 0, entries)
        and _within(log.moved, 0, demands)
        and _within(log.moved_to, SPLIT, facilities)
        and _within(log.splits["demand"], 0, demands)
        and _within(log.splits["facility"], 0, facilities)
    ):
        raise ValueError("its plans do not fit its network")


def _within(indices: np.ndarray, start: int, stop: int) -> bool:
    return not len(indices) or bool(start <= indices.min() and indices.max() < stop)
