"""Pinned plans. Each keeps its own flows, so no later front can change it."""

import math
import sqlite3
import time

import numpy as np

from rlnet.files import archive
from rlnet.model import Plan
from rlnet.network import Network
from rlnet.runs import limits
from rlnet.runs.errors import MissingError, damage_named
from rlnet.runs.records import Pin
from rlnet.runs.store import passing
from rlnet.runs.store.database import Database, new_id
from rlnet.runs.store.inputs import Inputs
from rlnet.runs.store.rows import clean_name, existing, name_or
from rlnet.runs.store.studies import home_for

COLUMNS = "id, name, network_id, run_id, total_cost, tardiness, created"


class Pins:
    def __init__(self, database: Database, inputs: Inputs) -> None:
        self._database, self._inputs = database, inputs

    def add(self, run_id: str | None, plan: Plan, name: str | None = None) -> str:
        """Pin a plan, under the run that it came from if any. Gives the pin's id."""
        network_id = self._inputs.put_network(plan.network)
        with self._database.transaction() as db:
            return insert_pin(db, existing(db, run_id), network_id, plan, name)

    def get(self, pin_id: str) -> Pin:
        return Pin(*self._row(pin_id, COLUMNS))

    def plan(self, pin_id: str) -> Plan:
        network_id, data = self._row(pin_id, "network_id, data")
        network = self._inputs.network(network_id)
        with damage_named("pin"):
            return unpack_plan(data, network)

    def list(self, run_id: str | None = None, study: str | None = None) -> tuple[Pin, ...]:
        """All pins, or those of one run or one study, oldest first."""
        query = f"""SELECT {COLUMNS} FROM pins
            WHERE run_id IS ifnull(?, run_id) AND study_id IS ifnull(?, study_id) ORDER BY rowid"""
        return tuple(Pin(*row) for row in self._database.rows(query, run_id, study))

    def rename(self, pin_id: str, name: str) -> None:
        statement = "UPDATE pins SET name = ? WHERE id = ?"
        if not self._database.change(statement, clean_name(name), pin_id):
            raise MissingError("pin")

    def delete(self, pin_id: str) -> None:
        self._database.change("DELETE FROM pins WHERE id = ?", pin_id)

    def _row(self, pin_id: str, columns: str) -> sqlite3.Row:
        rows = self._database.rows(f"SELECT {columns} FROM pins WHERE id = ?", pin_id)
        if not rows:
            raise MissingError("pin")
        return rows[0]


def insert_pin(
    db: sqlite3.Connection, run_id: str | None, network_id: str, plan: Plan, name: str | None
) -> str:
    (count,) = db.execute("SELECT count(*) FROM pins WHERE run_id = ?", (run_id,)).fetchone()
    limits.PINS.check(count + 1)
    (number,) = db.execute("SELECT coalesce(max(rowid), 0) + 1 FROM pins").fetchone()
    pin_id, name = new_id(), name_or(name, f"Plan {number}")
    passing.keep(db, run_id)
    db.execute(
        f"INSERT INTO pins ({COLUMNS}, data, study_id) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
        (pin_id, name, network_id, run_id, plan.total_cost, plan.tardiness, time.time(),
         pack_plan(plan), home_for(db, network_id, run_id=run_id)),
    )  # fmt: skip
    return pin_id


def pack_plan(plan: Plan) -> bytes:
    demand, facility = np.nonzero(plan.shares)
    contents = {
        "units": plan.units.astype("<i4"),
        "demand": demand.astype("<i4"),
        "facility": facility.astype("<i4"),
        "share": plan.shares[demand, facility].astype("<f8"),
        "lower_bound": None if math.isnan(plan.lower_bound) else float(plan.lower_bound),
    }
    return archive.pack("pin", contents)


def unpack_plan(data: bytes, network: Network) -> Plan:
    """The plan has no `solution`: its row may be gone from the front by now."""
    shares = np.zeros((np.count_nonzero(network.returns), len(network.facilities)))
    with archive.unpacked(data, "pin") as contents:
        shares[contents["demand"], contents["facility"]] = contents["share"]
        units, bound = contents["units"].astype(np.int64), contents["lower_bound"]
        whole = np.allclose(shares.sum(axis=1), 1) and (shares >= 0).all()
        if not whole or units.shape != shares.shape[1:] or (units < 0).any():
            raise ValueError("its plan does not fit its network")
        return Plan(network, units, shares, math.nan if bound is None else float(bound))
