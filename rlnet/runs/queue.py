"""The queue, as the dispatcher sees it: who is next, and what became of each attempt."""

import json
import logging
import sqlite3
import time
from dataclasses import dataclass

from rlnet.runs.database import Database, new_id
from rlnet.runs.messages import Report, Task
from rlnet.runs.records import DAMAGED_RUN, read_options, read_summary

log = logging.getLogger(__name__)

LEAST_SECONDS = 1.0
"""What a run that gave way still gets, however little of its time limit is left."""


@dataclass(frozen=True)
class Attempt:
    """A run that a worker holds."""

    ticket: str
    in_sweep: bool
    stopping: bool
    started: float


class Queue:
    """A new solve has turn 0, and the nth member of a sweep has turn n.

    So solves go first, and sweeps take turns with each other.
    """

    def __init__(self, database: Database) -> None:
        self._database = database

    def waiting(self) -> tuple[int, int]:
        """How many runs are queued, and how many of them are new solves."""
        query = "SELECT count(*), total(turn = 0) FROM runs WHERE state = 'queued'"
        queued, solves = self._database.rows(query)[0]
        return queued, int(solves)

    def attempts(self) -> list[Attempt]:
        query = """SELECT ticket, sweep_id IS NOT NULL, stopping, started FROM runs
            WHERE state = 'running'"""
        return [Attempt(*row) for row in self._database.rows(query)]

    def claim(self) -> Task | None:
        """Mark the next run as running, and give its task."""
        with self._database.transaction() as db:
            run = db.execute(
                """SELECT runs.*, networks.sites, networks.data AS network
                FROM runs JOIN networks ON networks.id = network_id
                WHERE runs.id = (
                    SELECT id FROM runs WHERE state = 'queued' ORDER BY turn, queued LIMIT 1)"""
            ).fetchone()
            task = _task(db, run) if run else None
            if task:
                db.execute(
                    "UPDATE runs SET state = 'running', ticket = ?, started = ? WHERE id = ?",
                    (task.ticket, time.time(), run["id"]),
                )
                log.info("run %.8s started", run["id"])
            elif run:
                failed = "UPDATE runs SET state = 'failed', message = ? WHERE id = ?"
                db.execute(failed, (DAMAGED_RUN, run["id"]))
        return task

    def record(self, report: Report, gave_way: bool = False) -> None:
        """Store a report, unless its attempt is over. A run that gave way is queued again."""
        with self._database.transaction() as db:
            run = db.execute("SELECT * FROM runs WHERE ticket = ?", (report.ticket,)).fetchone()
            if run is None:
                return
            if report.front:
                db.execute("REPLACE INTO fronts VALUES (?, ?)", (run["id"], report.front))
                db.execute(
                    "UPDATE runs SET version = version + 1, summary = ? WHERE id = ?",
                    (json.dumps(report.summary), run["id"]),
                )
            if report.final:
                _end(db, run, report, gave_way)

    def announce(self, compiling: bool, notice: str) -> None:
        self._database.change("UPDATE service SET compiling = ?, notice = ?", compiling, notice)


def _end(db: sqlite3.Connection, run: sqlite3.Row, report: Report, gave_way: bool) -> None:
    state, message, turn = report.state, report.message, run["turn"]
    spent = run["spent"] + max(time.time() - run["started"], 0)
    if state in ("interrupted", "queued") and run["stopping"]:
        state, message = "stopped", ""
    elif state in ("interrupted", "stopped") and gave_way and not run["stopping"]:
        state, message, turn = "queued", "", max(turn, 1)
    elif state == "queued":
        spent = run["spent"]
    elif state == "interrupted":
        # Nobody saw when it ended: a server can be down for days.
        summary = read_summary(run["summary"])
        spent = min(spent, run["spent"] + (summary.seconds if summary else 0))
    db.execute(
        """UPDATE runs SET state = ?, message = ?, turn = ?, spent = ?, ticket = NULL, stopping = 0
        WHERE id = ?""",
        (state, message, turn, spent, run["id"]),
    )
    log.info("run %.8s %s after %.1f s. %s", run["id"], state, spent, message)


def _task(db: sqlite3.Connection, run: sqlite3.Row) -> Task | None:
    options = read_options(run["options"])
    if options is None or not isinstance(run["network"], bytes):
        return None
    left = max(options.time_limit - run["spent"], min(LEAST_SECONDS, options.time_limit))
    values = options.model_dump() | {"time_limit": left}
    # Unasked, only `auto` borrows designs: the other methods are there to be compared with it.
    start = _start(db, run, borrow=options.method == "auto")
    if start is None:
        return Task(new_id(), values, run["network"])
    lender = b"" if start["network_id"] == run["network_id"] else start["network"]
    return Task(new_id(), values, run["network"], start["front"], lender, start["id"] == run["id"])


def _start(db: sqlite3.Connection, run: sqlite3.Row, borrow: bool) -> sqlite3.Row | None:
    """The run's own front; or that of the run it names; or the last one on the same sites."""
    return db.execute(
        """SELECT runs.id, network_id, CAST(fronts.data AS BLOB) AS front,
            CAST(networks.data AS BLOB) AS network
        FROM runs JOIN fronts ON run_id = runs.id JOIN networks ON networks.id = network_id
        WHERE runs.id = (
            SELECT runs.id FROM runs JOIN networks ON networks.id = network_id
            WHERE version > 0 AND (runs.id IN (:id, :start_id) OR :borrow AND sites = :sites)
            ORDER BY runs.id = :id DESC, runs.id IS :start_id DESC, queued DESC LIMIT 1)""",
        {"borrow": borrow} | {name: run[name] for name in ("id", "start_id", "sites")},
    ).fetchone()
