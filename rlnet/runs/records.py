"""What the store tells about studies, runs, sweeps and pins. Times are seconds since the epoch."""

import json
import math
from dataclasses import dataclass
from typing import Any, Literal, Self

from rlnet.model import Front
from rlnet.model.front import Reason
from rlnet.solver import Options

State = Literal["queued", "running", "done", "stopped", "interrupted", "failed"]
ACTIVE = ("queued", "running")
DAMAGED_RUN = "The record of this run is damaged."


@dataclass(frozen=True)
class Summary:
    """A front in a few figures, so that a list of runs opens no front."""

    reason: Reason
    seconds: float
    plans: int
    designs: int
    designs_tried: int
    least_cost: float
    least_tardiness: float
    gap: float | None
    """The worst proven gap; None where nothing is proven."""

    @classmethod
    def of(cls, front: Front) -> Self:
        return cls(
            reason=front.status.reason,
            seconds=float(front.status.seconds),
            plans=len(front),
            designs=len(front.designs),
            designs_tried=int(front.status.designs_tried),
            least_cost=float(front.rows["total_cost"][0]),
            least_tardiness=float(front.rows["tardiness"][-1]),
            gap=None if math.isnan(front.gap) else front.gap,
        )


@dataclass(frozen=True)
class Run:
    """One solve of one network. Its network never changes; its front only improves."""

    id: str
    name: str
    network_id: str
    stores: int
    facilities: int
    """Candidates, open or not."""
    options: Options
    state: State
    message: str
    """Why it failed, was interrupted or waits, fit to show as it is. Often empty."""
    compiling: bool
    """Whether it waits for the solver's one-time compilation."""
    version: int
    """Counts the fronts stored, so a page knows when to redraw. 0 until the first."""
    summary: Summary | None
    seconds: float
    """All the time spent solving, up to this moment."""
    created: float
    sweep_id: str | None
    value: float | None
    """What the swept parameter is in this member of a sweep."""
    start_id: str | None = None
    """The run before, which this one is a change of; None if there was none or it is deleted."""
    study_id: str = ""
    network_name: str = ""
    changes: str = ""
    """What differs from the run before, in words."""
    passing: bool = False
    """Whether Live started it, so that it is dropped once newer runs have taken its place."""
    earlier_seconds: float = 0.0
    """The part of `seconds` from before it was last asked to keep improving."""

    @property
    def active(self) -> bool:
        return self.state in ACTIVE


@dataclass(frozen=True)
class Sweep:
    """A run for each value of one parameter."""

    id: str
    name: str
    parameter: str
    network_id: str
    """The network that was varied."""
    base_id: str | None
    """The run that it set out from, unless there was none or it has been deleted."""
    created: float
    members: tuple[Run, ...]
    study_id: str = ""

    @property
    def active(self) -> bool:
        return any(member.active for member in self.members)

    @property
    def finished(self) -> int:
        return sum(not member.active for member in self.members)


@dataclass(frozen=True)
class Pin:
    """A named plan. It outlasts any change to its run, deletion included."""

    id: str
    name: str
    network_id: str
    run_id: str | None
    total_cost: float
    tardiness: float
    created: float


@dataclass(frozen=True)
class Study:
    """One question that a planner comes back to: a network, with its runs, sweeps and pins."""

    id: str
    name: str
    """The planner's name for it, or else that of its network."""
    network_id: str
    """The inputs as they stand."""
    live: bool
    """Whether a change of a parameter solves again at once, where that is quick."""
    used: float
    undo_to: str | None
    """The network that Undo goes back to."""
    redo_to: str | None


def read_options(stored: Any) -> Options | None:
    """None if the stored text is damaged."""
    try:
        return Options(**json.loads(stored))
    except (TypeError, ValueError):
        return None


def read_summary(stored: Any) -> Summary | None:
    try:
        return Summary(**json.loads(stored))
    except (TypeError, ValueError):
        return None
