"""Reading and adding rows of the table of runs."""

import sqlite3
import time
from typing import Any, get_args

from rlnet.errors import InputError
from rlnet.runs import limits, naming
from rlnet.runs.errors import MissingError
from rlnet.runs.records import ACTIVE, DAMAGED_RUN, Run, State, read_options, read_summary
from rlnet.runs.store.database import Database, new_id
from rlnet.solver import Options


def select_runs(database: Database, clause: str, *values: Any) -> list[Run]:
    query = f"""SELECT runs.*, service.*, stores, facilities, networks.name AS source
        FROM runs LEFT JOIN networks ON networks.id = network_id, service {clause}"""
    return [_run(row) for row in database.rows(query, *values)]


def _run(row: sqlite3.Row) -> Run:
    """A damaged row reads as a failed run, so that it can still be listed and deleted."""
    options, state, message = read_options(row["options"]), row["state"], row["message"]
    if options is None or state not in get_args(State):
        options, state, message = Options(), "failed", DAMAGED_RUN
    running_for = max(time.time() - row["started"], 0) if state == "running" else 0
    return Run(
        id=row["id"],
        name=row["name"],
        network_id=row["network_id"],
        stores=row["stores"],
        facilities=row["facilities"],
        options=options,
        state=state,
        message=row["notice"] if state in ACTIVE else message,
        compiling=bool(row["compiling"])
        and (state == "queued" or (state == "running" and not row["version"])),
        version=row["version"],
        summary=read_summary(row["summary"]),
        seconds=row["earlier"] + row["spent"] + running_for,
        created=row["created"],
        sweep_id=row["sweep_id"],
        value=row["value"],
        start_id=row["start_id"],
        study_id=row["study_id"],
        network_name=network_name(row),
        changes=row["changes"],
        passing=bool(row["passing"]),
        earlier_seconds=row["earlier"],
    )


def network_name(row: sqlite3.Row) -> str:
    return row["source"] or naming.by_size(row["stores"] or 0, row["facilities"] or 0)


def insert_run(
    db: sqlite3.Connection,
    study_id: str,
    name: str,
    network_id: str,
    options: Options,
    **columns: Any,
) -> str:
    """A queued run, unless `columns` give another state."""
    if not db.execute("SELECT 1 FROM networks WHERE id = ?", (network_id,)).fetchone():
        raise MissingError("network")
    now = time.time()
    row: dict[str, Any] = {
        "id": new_id(),
        "study_id": study_id,
        "name": name,
        "network_id": network_id,
        "options": options.model_dump_json(),
        "state": "queued",
        "created": now,
        "queued": now,
    } | columns
    db.execute(f"INSERT INTO runs ({', '.join(row)}) VALUES (:{', :'.join(row)})", row)
    return row["id"]


def copy_front(db: sqlite3.Connection, source_id: str | None, run_id: str) -> None:
    """Give a run the front of another, if that has one for the very same network."""
    db.execute(
        """INSERT INTO fronts SELECT :run, data FROM fronts JOIN runs ON id = run_id
        WHERE id = :source AND network_id = (SELECT network_id FROM runs WHERE id = :run)""",
        ids := {"source": source_id, "run": run_id},
    )
    db.execute(
        """UPDATE runs SET version = 1, summary = (SELECT summary FROM runs WHERE id = :source)
        WHERE id = (SELECT run_id FROM fronts WHERE run_id = :run)""",
        ids,
    )


def next_number(db: sqlite3.Connection, study_id: str) -> int:
    query = "SELECT coalesce(max(number), 0) + 1 FROM runs WHERE study_id = ?"
    return db.execute(query, (study_id,)).fetchone()[0]


def existing(db: sqlite3.Connection, run_id: str | None) -> str | None:
    """The id, unless its run has been deleted."""
    return run_id if db.execute("SELECT 1 FROM runs WHERE id = ?", (run_id,)).fetchone() else None


def check_room(db: sqlite3.Connection, more: int) -> None:
    (queued,) = db.execute("SELECT count(*) FROM runs WHERE state = 'queued'").fetchone()
    limits.QUEUE.check(queued + more)


def stop_runs(database: Database, column: str, value: str) -> None:
    """A queued run stops at once. A running one is asked to, and keeps what it has found."""
    database.change(
        f"""UPDATE runs SET stopping = (state = 'running'), message = '',
            state = CASE state WHEN 'queued' THEN 'stopped' ELSE state END
        WHERE {column} = ? AND state IN ('queued', 'running')""",
        value,
    )


def clean_name(name: str) -> str:
    """On one line. Beyond that a name may hold anything: it is never more than text."""
    limits.NAME.check(len(name))
    words = "".join(letter if letter >= " " else " " for letter in name).split()
    if not words:
        raise InputError("The name is empty.")
    return " ".join(words).encode(errors="replace").decode()


def name_or(name: str | None, otherwise: str) -> str:
    return clean_name(name if name and name.strip() else otherwise[: int(limits.NAME.most)])
