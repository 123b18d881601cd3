"""What the dispatcher needs from its workers, wherever they are."""

from collections.abc import Callable
from typing import Protocol

from rlnet.runs.workers.messages import Report, Task

WORKER_DIED = "The worker ended unexpectedly. All that it had found is kept."
SERVER_STOPPED = "The server stopped during this run. All that it had found is kept."


class Crew(Protocol):
    """Used by one thread. No method raises because a worker or a broker is down."""

    @property
    def compiling(self) -> bool:
        """Whether no run can start until the solver is compiled."""

    @property
    def notice(self) -> str:
        """Why runs cannot start or report, for the planner. Empty when all is well."""

    def poll(self, tickets: set[str]) -> list[Report]:
        """News of these attempts. One that is lost gets a final report too."""

    def room(self) -> int:
        """How many tasks could start now."""

    def grow(self) -> bool:
        """Add a worker if that is allowed. True if one is on its way."""

    def start(self, task: Task) -> None: ...

    def stop(self, ticket: str) -> None:
        """Ask an attempt to end with what it has."""

    def release(self, ticket: str) -> None:
        """Forget an attempt, and end it if it is still going."""

    def close(self) -> None: ...


MakeCrew = Callable[[Callable[[], None]], Crew]
"""Given a function that wakes the dispatcher, starts the workers."""
