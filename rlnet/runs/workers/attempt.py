"""Solving one task, the same way in a local worker and in a Celery worker."""

import logging
from collections.abc import Callable
from dataclasses import asdict, replace

import numpy as np

from rlnet.errors import InputError, NoPlanFoundError, RlnetError
from rlnet.files.stored import pack_front, unpack_front, unpack_network
from rlnet.model import Front
from rlnet.network import Network
from rlnet.runs.records import Summary
from rlnet.runs.workers.messages import Report, Task
from rlnet.solver import solve

log = logging.getLogger(__name__)

COST_SLACK = 1e-7
TARDINESS_SLACK = 3e-5
"""A stretch that is cut off ends just short of the jump, so a front has slivers uncovered."""


def attempt(
    task: Task,
    send: Callable[[Report], None],
    should_stop: Callable[[], bool],
    on_single_sourcing: Callable[[], None] = lambda: None,
) -> Report:
    """Send each improved front, and return the final report. Never raises.

    `on_single_sourcing` comes before a solve with that rule, whose kernels may have to be compiled.
    """
    latest = Report(task.ticket, "running")
    try:
        network = unpack_network(task.network)
        if network.settings.single_sourcing:
            on_single_sourcing()
        start = _start(task, network)
        best = start if task.improving else None

        def publish(front: Front) -> None:
            nonlocal latest, best
            if best is None or not task.improving or no_worse(front, best):
                best = front
                latest = _report(task, front)
                send(latest)

        front = solve(
            network, start=start, on_progress=publish, should_stop=should_stop, **task.options
        )
        if best is not None and task.improving and not no_worse(front, best):
            front = replace(best, status=front.status)
        state = "stopped" if front.status.reason == "stopped" else "done"
        return replace(_report(task, front), state=state)
    except RlnetError as error:
        if isinstance(error, NoPlanFoundError) and should_stop():
            return replace(latest, state="stopped")
        return replace(latest, state="failed", message=str(error))
    except MemoryError:
        return replace(latest, state="failed", message="The worker ran out of memory.")
    except Exception as error:
        log.exception("the solver failed")
        cause = f"The solver failed ({type(error).__name__}). The worker's log has the details."
        return replace(latest, state="failed", message=cause)


def no_worse(front: Front, than: Front) -> bool:
    """Whether `front` matches every plan of `than`, and proves at least as much."""
    tardiness, cost = than.rows["tardiness"], than.rows["total_cost"]
    slack = COST_SLACK * cost
    dearer = front.cost_at(tardiness * (1 + TARDINESS_SLACK)) > cost + slack
    proven, before = (np.nan_to_num(f.lower_bound(tardiness), nan=-1) for f in (front, than))
    return not (dearer | (proven < before - slack)).any()


def _start(task: Task, network: Network) -> Front | None:
    if not task.start:
        return None
    try:
        lender = unpack_network(task.start_network) if task.start_network else network
        return unpack_front(task.start, lender)
    except InputError as error:
        log.warning("starting afresh, as the earlier front is damaged: %s", error)
        return None


def _report(task: Task, front: Front) -> Report:
    status = replace(front.status, seconds=front.status.seconds + task.seconds_before)
    front = replace(front, status=status)
    summary = asdict(Summary.of(front))
    return Report(task.ticket, "running", front=pack_front(front), summary=summary)
