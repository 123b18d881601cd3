"""The proof's pieces of work. Each runs on a thread of its own, on a snapshot of the front."""

from dataclasses import dataclass, field

from rlnet.solver.branch_bound.tree import Tree
from rlnet.solver.certify.ledger import Claims, Ledger, Segments, bound_all
from rlnet.solver.certify.nodes import root_node
from rlnet.solver.lagrangian.dual import (
    climb,
    climb_with_cuts,
    dual_near,
    multipliers_of,
    rounded_design,
)
from rlnet.solver.lagrangian.state import Dual
from rlnet.solver.lagrangian.volume import Aim
from rlnet.solver.search.descent import Descent
from rlnet.solver.search.exploration import Explorer, Find
from rlnet.solver.search.tasks import offer, start_near

ROUNDS_AT_THE_ROOT = 8
ROUNDS_FOR_A_WEIGHT = 5
HEAVIEST_FIRST_WEIGHT, LIMIT_WORTH = 3_000, 0.3
"""The ascent can climb to a heavy weight, but cannot start from it. It starts from at most so many
times the even weight, or the weight that makes a tiny limit worth this share of the cost."""


@dataclass
class Proved:
    claims: Claims = field(default_factory=list)
    tree: Tree | None = None


def bound_at_weight(explorer: Explorer, find: Find, weight: float) -> Proved:
    """Bound cost + weight · tardiness over all designs, and try the design that this suggests."""
    assigner, rates = explorer.assigner, explorer.assigner.rates
    if not (position := start_near(explorer, find, find.curve.units, weight)):
        return Proved()
    dual = dual_near(rates, position.units, position.assignment)
    aim = Aim(position.tardiness, position.cost, position.cost * 0.9995, keeps_weight=True)
    dual = climb(assigner, root_node(rates), dual, aim, ROUNDS_FOR_A_WEIGHT, explorer.effort)
    _try_rounded(explorer, find, dual)
    return Proved(bound_all(rates, multipliers_of(dual), assigner.most_tardiness))


def start_tree(
    explorer: Explorer, find: Find, weight: float, segments: Segments, focus: int, gap: float
) -> Proved:
    """Bound all designs at the limit of one segment, as the root of a tree for all the segments."""
    assigner, rates = explorer.assigner, explorer.assigner.rates
    ledger = Ledger(rates, segments)
    if not (root := ledger.root).is_open:
        return Proved(ledger.claims(segments.cost))
    limit, cost = segments.limits[focus], segments.cost[focus]
    in_proportion = LIMIT_WORTH * cost / limit if limit else 0.0
    weight = min(weight, max(HEAVIEST_FIRST_WEIGHT * assigner.even_weight, in_proportion))
    if not (position := start_near(explorer, find, find.curve.units, weight)):
        return Proved()
    dual = dual_near(rates, position.units, position.assignment)
    aim = Aim(limit, cost, cost * (1 - gap / 5))
    dual = climb(assigner, root.node, dual, aim, ROUNDS_AT_THE_ROOT, explorer.effort)
    _try_rounded(explorer, find, dual)
    aim = aim._replace(enough=cost * (1 - gap / 2))
    dual = climb_with_cuts(assigner, root.node, dual, aim, explorer.effort)
    claims = ledger.bound_root(multipliers_of(dual), assigner.most_tardiness)
    return Proved(claims, Tree(ledger, gap, dual))


def grow_tree(explorer: Explorer, find: Find, tree: Tree, budget: float) -> Proved:
    return Proved(tree.grow(explorer, explorer.ends_of(find), budget), tree)


def _try_rounded(explorer: Explorer, near: Find, dual: Dual) -> None:
    units = rounded_design(explorer.assigner.rates, dual.facilities)
    weight = max(dual.weight, explorer.assigner.least_weight)
    if units is None or not explorer.is_new(units) or explorer.effort.halted:
        return
    if position := start_near(explorer, near, units, weight):
        descent = Descent(explorer)
        offer(explorer, near, descent.squeeze(descent.tune(position)).units)
