"""Passing runs: those that Live starts. Each gives way to the next, unless it is kept."""

import sqlite3

from rlnet.runs import naming
from rlnet.runs.store import rows

NEWER = """runs AS newer
    WHERE newer.study_id = runs.study_id AND newer.rowid > runs.rowid AND newer.sweep_id IS NULL"""
OVERTAKEN = f"(runs.passing AND EXISTS (SELECT 1 FROM {NEWER}))"
"""A condition on a row of `runs`."""


def make_way(db: sqlite3.Connection) -> None:
    """Stop the passing runs that have been overtaken, and drop those that no page can show.

    A page shows the newest front, and faintly the one before. A running run is never deleted,
    because that would end its worker too.
    """
    db.execute(f"UPDATE runs SET stopping = 1 WHERE state = 'running' AND {OVERTAKEN}")
    db.execute(
        f"""DELETE FROM runs WHERE state != 'running' AND {OVERTAKEN} AND (
            state = 'queued' OR version = 0
            OR (SELECT total(2 - newer.passing) FROM {NEWER} AND newer.version > 0) >= 2)"""
    )


def keep(db: sqlite3.Connection, run_id: str | None) -> None:
    """Make a passing run one of its study's own. Any other run stays as it is."""
    query = "SELECT study_id, name FROM runs WHERE id = ? AND passing"
    for study_id, name in db.execute(query, (run_id,)).fetchall():
        number = rows.next_number(db, study_id)
        name = rows.name_or(None, naming.numbered(number, name.removeprefix(naming.PASSING)))
        statement = "UPDATE runs SET passing = 0, number = ?, name = ? WHERE id = ?"
        db.execute(statement, (number, name, run_id))
