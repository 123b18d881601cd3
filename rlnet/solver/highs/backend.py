"""HiGHS on a program's arrays, in this process or, run as a script, in one of its own.

This file imports nothing of rlnet, so that such a process starts in a fifth of a second.
"""

import os
import pickle
import queue
import signal
import sys
import threading
from collections.abc import Callable, Mapping
from typing import Any, BinaryIO, Literal

import highspy
import numpy as np

Arrays = Mapping[str, np.ndarray]
Ending = Literal["optimal", "infeasible", "unfinished"]

ENDINGS: dict[highspy.HighsModelStatus, Ending] = {
    highspy.HighsModelStatus.kOptimal: "optimal",
    highspy.HighsModelStatus.kInfeasible: "infeasible",
    # Every column here has bounds, so no program is unbounded.
    highspy.HighsModelStatus.kUnboundedOrInfeasible: "infeasible",
}


def load(arrays: Arrays, options: Mapping[str, Any]) -> highspy.Highs:
    solver = highspy.Highs()
    for name, value in {"output_flag": False, **options}.items():
        require(solver.setOptionValue(name, value), f"the option {name}")
    sizes = len(arrays["cost"]), len(arrays["row_lower"]), len(arrays["value"])
    layout = int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize), 0.0
    order = (
        "cost",
        "lower",
        "upper",
        "row_lower",
        "row_upper",
        "start",
        "column",
        "value",
        "integer",
    )
    parts: list[Any] = [*sizes, *layout, *(arrays[name] for name in order)]
    require(solver.passModel(*parts), "the program")
    return solver


def ending(solver: highspy.Highs) -> Ending:
    """A time-out, an interruption and numerical trouble are "unfinished": they prove nothing."""
    return ENDINGS.get(solver.getModelStatus(), "unfinished")


def solve(
    arrays: Arrays,
    options: Mapping[str, Any],
    should_stop: Callable[[], bool] | None = None,
    report: Callable[[str, Any], None] | None = None,
) -> tuple[Ending, np.ndarray | None, float]:
    """How a MIP ended, its best solution if any, and its dual bound.

    Meanwhile `report` gets each better ("solution", values) and ("bound", value).
    """
    solver = load(arrays, options)
    best_bound = -np.inf

    def look_up(event: Any) -> None:
        nonlocal best_bound
        if report and best_bound < event.data_out.mip_dual_bound < np.inf:
            best_bound = event.data_out.mip_dual_bound
            report("bound", best_bound)
        if should_stop and should_stop():
            event.interrupt()

    solver.cbMipInterrupt.subscribe(look_up)
    if report:
        solver.cbMipImprovingSolution.subscribe(
            lambda event: report("solution", np.array(event.data_out.mip_solution))
        )
    solver.run()
    info, ended = solver.getInfo(), ending(solver)
    found = info.primal_solution_status == highspy.kSolutionStatusFeasible
    values = np.array(solver.getSolution().col_value) if found else None
    timed_out = solver.getModelStatus() == highspy.HighsModelStatus.kTimeLimit
    return ended, values, info.mip_dual_bound if ended == "optimal" or timed_out else best_bound


def require(status: highspy.HighsStatus, what: str) -> None:
    if status == highspy.HighsStatus.kError:
        raise RuntimeError(f"HiGHS refused {what}")


def _serve(questions: BinaryIO, answers: BinaryIO) -> None:
    """Solve what the parent sends. Its end of the pipe closes however it dies, and so ends this."""
    waiting: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                waiting.put(pickle.load(questions))
        finally:
            os._exit(0)

    def report(kind: str, content: Any) -> None:
        pickle.dump((kind, content), answers)
        answers.flush()

    threading.Thread(target=listen, daemon=True).start()
    try:
        while True:
            arrays, options = waiting.get()
            report("end", solve(arrays, options, report=report))
    except Exception as error:
        report("error", repr(error))
    finally:
        os._exit(1)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    pipe = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # whatever HiGHS prints stays out of the pipe
    _serve(sys.stdin.buffer, pipe)
