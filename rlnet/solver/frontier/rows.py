"""From the envelope to the rows of a front, and back."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from rlnet.model import Front, Problem, Status
from rlnet.model.bound import Bound
from rlnet.model.evaluator import Evaluator
from rlnet.model.flows import SPLIT, SPLIT_FIELDS, FlowLog, Flows
from rlnet.model.front import RELATIVE_SLACK, ROW_FIELDS
from rlnet.solver.assignment.curve import Curve
from rlnet.solver.certify import piecewise
from rlnet.solver.certify.piecewise import TIE
from rlnet.solver.frontier.envelope import Envelope

SHORT_OF_JUMP = 1e-5
FLOWS_AT_ONCE = 100_000


class Points(NamedTuple):
    """The plans that describe an envelope, from the fastest to the cheapest."""

    tardiness: np.ndarray
    cost: np.ndarray
    piece: np.ndarray


def resolution_of(problem: Problem) -> float:
    """A plan gets no row if a cheaper one is later by only this share.

    With queues, a further site can save a billionth of the tardiness. No limit tells that apart.
    """
    return RELATIVE_SLACK / 2 if problem.network.settings.queue_hours else TIE


def points_of(pieces: np.ndarray, resolution: float = TIE) -> Points:
    """Each piece's first plan, and the last of each stretch that another design cuts off."""
    start, anchor, anchor_cost, slope, curve, _ = pieces.T
    end = np.append(start[1:], np.inf)
    opens = np.append(True, curve[1:] != curve[:-1])[: len(curve)]
    stretch = opens.cumsum() - 1
    last = (np.append(start[opens][1:], np.inf) * (1 - SHORT_OF_JUMP))[stretch]

    # A stretch that takes over at the cost of the one before is dominated there: it begins later.
    ended_at = anchor_cost[:-1] + slope[:-1] * (start[1:] - anchor[:-1])
    to_beat = np.append(np.inf, ended_at)[: len(curve)][opens][stretch] * (1 - 10 * TIE)
    sloping = slope < 0
    beats_from = anchor + (to_beat - anchor_cost) / np.where(sloping, slope, -1)
    first = np.where(sloping, np.maximum(start, beats_from), anchor)

    has_first = (start <= first) & (first < end) & ((first < last) | opens)
    has_last = sloping & (first < last) & (last <= end)
    wanted = np.column_stack((has_first, has_last)).ravel()
    tardiness = np.column_stack((first, last)).ravel()[wanted]
    which = np.flatnonzero(wanted) // 2
    cost = anchor_cost[which] + slope[which] * (tardiness - anchor[which])

    cheaper = cost < np.append(np.inf, np.minimum.accumulate(cost))[:-1] * (1 - TIE)
    tardiness, cost, which = tardiness[cheaper], cost[cheaper], which[cheaper]
    faster = _clearly_faster(tardiness, resolution)
    return Points(tardiness[faster], cost[faster], which[faster])


def _clearly_faster(tardiness: np.ndarray, resolution: float) -> np.ndarray:
    """Which of some rising figures are the share `resolution` below the next one that is kept."""
    widened, following = tardiness * (1 + resolution), np.append(tardiness[1:], np.inf)
    for row in np.flatnonzero(widened >= following)[::-1]:
        if row and widened[row] >= following[row]:
            following[row - 1] = following[row]
    return widened < following


class FrontWriter:
    """Builds a problem's front from its envelope, as often as progress is reported."""

    def __init__(self, problem: Problem) -> None:
        self._resolution = resolution_of(problem)
        self._network, self._model = problem.network, Evaluator(problem.network)
        self._late = self._model.chance_late(*self._model.every_flow())
        self._details: dict[Flows, list[float]] = {}
        self._by_store = problem.single_sourcing
        self._demand_of = np.searchsorted(problem.store, self._model.store)

    def front(self, envelope: Envelope, bound: Bound, status: Status) -> Front:
        points = points_of(envelope.pieces, self._resolution)
        tardiness, cost, which = (column[::-1] for column in points)
        sources = envelope.pieces[which][:, [piecewise.CURVE, piecewise.VERTEX]].astype(int)
        designs: dict[bytes, int] = {}
        logged: dict[Flows, int] = {}
        mixes = []
        for (number, vertex), late in zip(sources.tolist(), tardiness.tolist(), strict=True):
            curve = envelope.curves[number]
            design = designs.setdefault(curve.units.tobytes(), len(designs) + 1)
            other, mix, near = vertex, 0.0, curve.tardiness.item(vertex)
            if late > near:
                other, mix = vertex + 1, (late - near) / (curve.tardiness.item(vertex + 1) - near)
            second = logged.setdefault(curve.flows[other], len(logged))
            mixes.append((design, logged.setdefault(curve.flows[vertex], len(logged)), second, mix))
        of_design, first, last, share = map(np.array, zip(*mixes, strict=True))
        details = self._details_of(list(logged))
        details = details[first] + share[:, None] * (details[last] - details[first])
        rows = np.empty(len(cost), ROW_FIELDS)
        columns = of_design, cost, tardiness, *details.T, first, last, share
        for name, column in zip(ROW_FIELDS.names or (), columns, strict=True):
            rows[name] = column
        units = np.frombuffer(b"".join(designs), np.int64).reshape(len(designs), -1)
        return Front(
            self._network,
            status,
            units.astype(np.int32),
            rows,
            FlowLog.of([self._by_product(flows) for flows in logged]),
            bound,
        )

    def _by_product(self, flows: Flows) -> Flows:
        """A front has flows for each product, also where the problem has them for each store."""
        return Flows(flows.home[self._demand_of], flows.splits) if self._by_store else flows

    def _details_of(self, plans: list[Flows]) -> np.ndarray:
        """[plan]: parts cost, handling cost and share on time. Kept for the next report."""
        known, new = self._details, [flows for flows in plans if flows not in self._details]
        at_once = 1 + FLOWS_AT_ONCE // max(len(self._model.store), 1)
        for first in range(0, len(new), at_once):
            some = new[first : first + at_once]
            known |= zip(some, self._worked_out(list(map(self._by_product, some))), strict=True)
        self._details = {flows: known[flows] for flows in plans}
        return np.array(list(self._details.values()))

    def _worked_out(self, plans: list[Flows]) -> list[list[float]]:
        model, home = self._model, np.stack([flows.home for flows in plans])
        splits = np.frombuffer(b"".join(flows.splits.tobytes() for flows in plans), SPLIT_FIELDS)
        split_in = np.repeat(np.arange(len(plans)), [len(flows.splits) for flows in plans])

        def total(table: np.ndarray) -> np.ndarray:
            # A matrix product would round by the size of the batch, so by the timing of reports.
            each = np.where(home != SPLIT, table[np.arange(len(table)), home], 0)
            whole = (each * model.quantity).sum(axis=1)
            shared = table[splits["demand"], splits["facility"]] * splits["share"]
            return whole + np.bincount(
                split_in, shared * model.quantity[splits["demand"]], len(plans)
            )

        parts, handling = (
            np.broadcast_to(c, self._late.shape) for c in (model.parts, model.handling)
        )
        on_time = 1 - total(self._late) / (model.quantity.sum() or 1)
        return np.column_stack((total(parts) + model.constant, total(handling), on_time)).tolist()


def curves_of(front: Front) -> Iterator[Curve]:
    """A front's own plans, to start a longer solve from."""
    log = list(front.flow_log)
    if front.network.settings.single_sourcing:
        _, first = np.unique(np.nonzero(front.network.returns)[0], return_index=True)
        for row in front.rows:
            flows = Flows.whole(log[row["first"]].home[first])
            plan = (row["tardiness"], row["total_cost"], flows)
            yield Curve.through(front.designs[row["design"] - 1], [plan])
        return
    for design, rows in groupby(front.rows, key=lambda row: row["design"]):
        plans = [
            (
                row["tardiness"],
                row["total_cost"],
                log[row["first"]].mixed(log[row["second"]], row["mix"]),
            )
            for row in rows
        ]
        yield Curve.through(front.designs[design - 1], plans)
