"""Studies, and the steps that took each one's network to where it stands."""

import sqlite3
import time

from rlnet.runs.errors import MissingError
from rlnet.runs.records import Study
from rlnet.runs.store import rows
from rlnet.runs.store.database import Database, new_id

MOST_STEPS = 200
"""So many changes can be undone."""

STANDING = """studies JOIN steps ON study_id = studies.id AND number = step
    JOIN networks ON networks.id = network_id"""
STEP_AT = "SELECT network_id FROM steps WHERE study_id = studies.id AND number = step"


class Studies:
    def __init__(self, database: Database) -> None:
        self._database = database

    def begin(self, network_id: str, name: str | None = None, study_id: str | None = None) -> str:
        """Store a study of a stored network, unless one has this id already. Gives its id."""
        name = rows.clean_name(name) if name and name.strip() else None
        with self._database.transaction() as db:
            return _begin(db, study_id or new_id(), network_id, name)

    def find(self, study_id: str | None) -> Study | None:
        return next(iter(self._select("WHERE studies.id = ?", study_id)), None)

    def list(self) -> tuple[Study, ...]:
        """The last used first."""
        return self._select("ORDER BY studies.used DESC")

    def rename(self, study_id: str, name: str) -> None:
        self._set(study_id, "name", rows.clean_name(name))

    def set_live(self, study_id: str, live: bool) -> None:
        self._set(study_id, "live", live)

    def delete(self, study_id: str) -> None:
        """With its runs, sweeps and pins."""
        self._database.change("DELETE FROM studies WHERE id = ?", study_id)

    def record(self, study_id: str, before: str, after: str, merge: bool = False) -> None:
        """Note that one network was changed into another. The study begins if it has not yet.

        With `merge`, `after` takes the place of `before`, so that one drag is one step.
        """
        with self._database.transaction() as db:
            _begin(db, study_id, before, None)
            if _standing(db, study_id) == after:
                return
            # They differ if an older run was opened, or if another tab has moved on.
            if _standing(db, study_id) != before:
                _append(db, study_id, before)
            elif merge:
                db.execute(
                    "UPDATE studies SET step = step - 1 WHERE id = ? AND step > 1", (study_id,)
                )
            _append(db, study_id, after)

    def move(self, study_id: str, by: int) -> str | None:
        """Undo (−1) or redo (+1) a step, if there is one. Gives the network that then stands."""
        with self._database.transaction() as db:
            db.execute(
                f"UPDATE studies SET step = step + :by WHERE id = :id AND EXISTS ({STEP_AT} + :by)",
                {"id": study_id, "by": by},
            )
            return _standing(db, study_id)

    def _set(self, study_id: str, column: str, value: object) -> None:
        statement = f"UPDATE studies SET {column} = ? WHERE id = ?"
        if not self._database.change(statement, value, study_id):
            raise MissingError("study")

    def _select(self, clause: str, *values: object) -> tuple[Study, ...]:
        query = f"""SELECT studies.*, network_id, networks.name AS source, stores, facilities,
            ({STEP_AT} - 1) AS undo_to, ({STEP_AT} + 1) AS redo_to FROM {STANDING} {clause}"""
        return tuple(
            Study(
                id=row["id"],
                name=row["name"] or rows.network_name(row),
                network_id=row["network_id"],
                live=bool(row["live"]),
                used=row["used"],
                undo_to=row["undo_to"],
                redo_to=row["redo_to"],
            )
            for row in self._database.rows(query, *values)
        )


def home_for(
    db: sqlite3.Connection, network_id: str, study_id: str | None = None, run_id: str | None = None
) -> str:
    """The study for a new run, sweep or pin.

    It is the one named, or that of the run it comes from, or the last on the same sites, or new.
    """
    (found,) = db.execute(
        f"""SELECT coalesce(?, (SELECT study_id FROM runs WHERE id = ?), (
            SELECT studies.id FROM {STANDING}
            WHERE sites = (SELECT sites FROM networks WHERE id = ?)
            ORDER BY studies.used DESC), ?)""",
        (study_id, run_id, network_id, new_id()),
    ).fetchone()
    return _begin(db, found, network_id, None)


def _begin(db: sqlite3.Connection, study_id: str, network_id: str, name: str | None) -> str:
    db.execute(
        """INSERT INTO studies (id, name, step, used) VALUES (?, ?, 0, ?)
        ON CONFLICT (id) DO UPDATE SET used = excluded.used""",
        (study_id, name, time.time()),
    )
    if _standing(db, study_id) is None:
        _append(db, study_id, network_id)
    return study_id


def _standing(db: sqlite3.Connection, study_id: str) -> str | None:
    found = db.execute(f"SELECT ({STEP_AT}) FROM studies WHERE id = ?", (study_id,)).fetchone()
    return found and found[0]


def _append(db: sqlite3.Connection, study_id: str, network_id: str) -> None:
    """The steps that were undone go, and so do the oldest."""
    if not db.execute("SELECT 1 FROM networks WHERE id = ?", (network_id,)).fetchone():
        raise MissingError("network")
    db.execute("UPDATE studies SET step = step + 1 WHERE id = ?", (study_id,))
    (step,) = db.execute("SELECT step FROM studies WHERE id = ?", (study_id,)).fetchone()
    db.execute(
        "DELETE FROM steps WHERE study_id = ? AND number NOT BETWEEN ? AND ?",
        (study_id, step - MOST_STEPS, step - 1),
    )
    db.execute("INSERT INTO steps VALUES (?, ?, ?)", (study_id, step, network_id))
