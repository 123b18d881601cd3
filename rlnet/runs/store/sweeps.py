"""Sweeps: groups of ordinary runs that are submitted, watched and stopped together."""

import sqlite3
import time
from collections.abc import Callable, Sequence

from rlnet.analysis import PARAMETERS
from rlnet.analysis.sensitivity.sweeps import seconds_per_value, variants
from rlnet.network import Network
from rlnet.runs.errors import MissingError
from rlnet.runs.records import Sweep
from rlnet.runs.store import passing, rows
from rlnet.runs.store.database import Database, new_id
from rlnet.runs.store.inputs import Inputs
from rlnet.runs.store.studies import home_for
from rlnet.solver import Options


class Sweeps:
    def __init__(self, database: Database, inputs: Inputs, wake: Callable[[], None]) -> None:
        self._database, self._inputs, self._wake = database, inputs, wake

    def submit(
        self,
        network: Network,
        parameter: str,
        values: Sequence[float],
        options: Options | None = None,
        name: str | None = None,
        start: str | None = None,
    ) -> str:
        """Queue a run for each value, all of them or none. `start` is the run to set out from."""
        varied = variants(network, parameter, values)
        members = {value: self._inputs.put_network(varied[value]) for value in varied}
        swept = PARAMETERS[parameter]
        name = rows.name_or(name, f"Sweep of {swept.label.lower()}")
        options = options or Options(time_limit=seconds_per_value(network))
        sweep_id, network_id = new_id(), self._inputs.put_network(network)
        with self._database.transaction() as db:
            rows.check_room(db, len(members))
            start = rows.existing(db, start)
            passing.keep(db, start)
            study = home_for(db, network_id, run_id=start)
            db.execute(
                "INSERT INTO sweeps VALUES (?, ?, ?, ?, ?, ?, ?)",
                (sweep_id, name, parameter, network_id, start, time.time(), study),
            )
            for turn, (value, member) in enumerate(members.items(), start=1):
                label = rows.name_or(None, f"{swept.describe(value)} · {name}")
                rows.insert_run(
                    db, study, label, member, options, changes=swept.describe(value),
                    sweep_id=sweep_id, value=value, turn=turn, start_id=start,
                )  # fmt: skip
        self._wake()
        return sweep_id

    def get(self, sweep_id: str) -> Sweep:
        found = self._database.rows("SELECT * FROM sweeps WHERE id = ?", sweep_id)
        if not found:
            raise MissingError("sweep")
        return self._sweep(found[0])

    def list(self, study: str | None = None) -> tuple[Sweep, ...]:
        """All sweeps, or those of one study, newest first."""
        query = "SELECT * FROM sweeps WHERE study_id IS ifnull(?, study_id) ORDER BY rowid DESC"
        return tuple(map(self._sweep, self._database.rows(query, study)))

    def rename(self, sweep_id: str, name: str) -> None:
        statement = "UPDATE sweeps SET name = ? WHERE id = ?"
        if not self._database.change(statement, rows.clean_name(name), sweep_id):
            raise MissingError("sweep")

    def stop(self, sweep_id: str) -> None:
        rows.stop_runs(self._database, "sweep_id", sweep_id)
        self._wake()

    def delete(self, sweep_id: str) -> None:
        """With its runs."""
        self._database.change("DELETE FROM sweeps WHERE id = ?", sweep_id)
        self._wake()

    def _sweep(self, row: sqlite3.Row) -> Sweep:
        clause = "WHERE sweep_id = ? ORDER BY runs.rowid"
        return Sweep(**row, members=tuple(rows.select_runs(self._database, clause, row["id"])))
