"""What a worker is given for a run: its network, its options and a front to set out from."""

import sqlite3

from rlnet.runs.errors import DamageError
from rlnet.runs.records import read_options
from rlnet.runs.store.database import Database, new_id
from rlnet.runs.workers.messages import Task
from rlnet.solver import Options

LEAST_SECONDS = 1.0
"""What a run that gave way still gets, however little of its time limit is left."""

NETWORK = "SELECT CAST(data AS BLOB) FROM networks WHERE id = ?"
FRONT = "SELECT CAST(data AS BLOB) FROM fronts WHERE run_id = ?"


def borrows(options: Options) -> bool:
    """Only `auto` sets out from another run: the other methods are there to be compared with it."""
    return options.method == "auto"


def task_for(database: Database, run: sqlite3.Row) -> Task | None:
    """None if the run is damaged."""
    options, network = read_options(run["options"]), _blob(database, NETWORK, run["network_id"])
    if options is None or not network:
        return None
    left = max(options.time_limit - run["spent"], min(LEAST_SECONDS, options.time_limit))
    values = options.model_dump() | {"time_limit": left}
    lender = _lender(database, run, borrows(options))
    if lender is None:
        return Task(new_id(), values, network)
    same_network = lender["network_id"] == run["network_id"]
    start_network = b"" if same_network else _blob(database, NETWORK, lender["network_id"])
    start = _blob(database, FRONT, lender["id"]) if same_network or start_network else b""
    improving, before = lender["id"] == run["id"], run["earlier"] + run["spent"]
    return Task(new_id(), values, network, start, start_network, improving, before)


def _lender(database: Database, run: sqlite3.Row, borrow: bool) -> sqlite3.Row | None:
    """The run itself if it has a front; or the run that it names; or the last on the same sites.

    A passing run names the last that was kept, but the one just before it is nearer.
    """
    own, named = run["id"], None if run["passing"] else run["start_id"]
    found = database.rows(
        """SELECT runs.id, network_id FROM runs JOIN networks ON networks.id = network_id
        WHERE version > 0 AND (
            runs.id = ?
            OR ? AND (runs.id = ? OR sites = (SELECT sites FROM networks WHERE id = ?)))
        ORDER BY runs.id = ? DESC, runs.id IS ? DESC, queued DESC LIMIT 1""",
        own, borrow, named, run["network_id"], own, named,
    )  # fmt: skip
    return found[0] if found else None


def _blob(database: Database, query: str, key: str) -> bytes:
    """Empty if it is missing, or lies on damaged pages."""
    try:
        return b"".join(row[0] for row in database.rows(query, key))
    except DamageError:
        return b""
