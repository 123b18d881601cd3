"""The queue, as the dispatcher sees it: who is next, and what became of each attempt."""

import json
import logging
import sqlite3
import time
from dataclasses import dataclass, replace

from rlnet.runs.dispatch.tasks import task_for
from rlnet.runs.records import DAMAGED_RUN, read_summary
from rlnet.runs.store import passing
from rlnet.runs.store.database import Database
from rlnet.runs.workers.messages import Report, Task

log = logging.getLogger(__name__)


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
        """Mark the next run as running, and give its task. A damaged run fails alone."""
        query = "SELECT * FROM runs WHERE state = 'queued' ORDER BY turn, queued LIMIT 1"
        for run in self._database.rows(query):
            task = task_for(self._database, run)
            change = ("running", task.ticket, "") if task else ("failed", None, DAMAGED_RUN)
            if self._database.change(
                """UPDATE runs SET state = ?, ticket = ?, message = ?, started = ?
                WHERE id = ? AND state = 'queued' AND queued = ?""",
                *change, time.time(), run["id"], run["queued"],
            ):  # fmt: skip
                news = f"started, as attempt {task.ticket:.8}" if task else "is damaged"
                log.info("run %.8s %s", run["id"], news)
                return replace(task, runs_due=self._runs_due()) if task else None
        return None

    def _runs_due(self) -> int:
        query = "SELECT count(*) FROM runs WHERE state IN ('queued', 'running') AND NOT stopping"
        return max(self._database.rows(query)[0][0], 1)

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
            ending = _end(db, run, report, gave_way) if report.final else None
            passing.make_way(db)
        if ending:
            log.info("run %.8s %s", run["id"], ending)

    def announce(self, compiling: bool, notice: str) -> None:
        self._database.change("UPDATE service SET compiling = ?, notice = ?", compiling, notice)


def _end(db: sqlite3.Connection, run: sqlite3.Row, report: Report, gave_way: bool) -> str:
    """Returns the ending in words, for the log."""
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
        spent = min(spent, max(run["spent"], summary.seconds - run["earlier"] if summary else 0))
    db.execute(
        """UPDATE runs SET state = ?, message = ?, turn = ?, spent = ?, ticket = NULL, stopping = 0
        WHERE id = ?""",
        (state, message, turn, spent, run["id"]),
    )
    return " ".join([f"{state} after {spent:.1f} s.", *message.split()])
