"""Runs in known states, without a worker."""

import sqlite3
from contextlib import closing
from dataclasses import asdict
from pathlib import Path

import numpy as np

import rlnet
from rlnet.files.stored import pack_front
from rlnet.runs import Summary
from rlnet.runs.dispatch.queue import Queue
from rlnet.runs.store.database import FILE_NAME
from rlnet.runs.workers.messages import Report
from rlnet.solver import Options

ENDLESS = Options(gap=0, time_limit=3600)


def endless_network(seed=0):
    """With ENDLESS, its first front comes at once and its solve outlasts any test."""
    return rlnet.generate(3, stores=150, facilities=40, seed=seed)


def queue_of(runs):
    return Queue(runs._database)


def report(ticket, state, front):
    return Report(ticket, state, front=pack_front(front), summary=asdict(Summary.of(front)))


def solved(runs, front, name=None):
    """Store a front as a finished run, in a store whose queue is empty."""
    run_id = runs.submit(front.network, name=name)
    queue = queue_of(runs)
    queue.record(report(queue.claim().ticket, "done", front))
    return run_id


def tamper(folder, statement, *values):
    with closing(sqlite3.connect(folder / FILE_NAME, isolation_level=None)) as connection:
        return connection.execute(statement, values).fetchall()


def assert_whole(front):
    """Its plans, rebuilt from their flows, cost what its rows say."""
    for solution in {1, (len(front) + 1) // 2, len(front)}:
        plan, row = front.plan(solution), front.rows[solution - 1]
        assert np.isclose(plan.total_cost, row["total_cost"])
        assert np.isclose(plan.tardiness, row["tardiness"], atol=1e-6)
        assert np.isclose(plan.flows["quantity"].sum(), front.network.returns.sum())


def living_family(pid):
    """The processes in a worker's group, less the dead that nobody has collected. Linux only."""
    family = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, _, group = stat.read_text().rpartition(")")[2].split()[:3]
        except (OSError, ValueError):
            continue
        if int(group) == pid and state != "Z":
            family.append(int(stat.parent.name))
    return family
