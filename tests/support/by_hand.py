"""A network small enough to work out on paper.

Stores A, B and C return 10 each. A repair takes an hour and a unit repairs 10. One hour is
promised, so a return is late by the hours of its trip. A unit costs 100 at P, 120 at Q and 200 at
R, with no economies of scale. The front is:

    (P,3)            300 + 10 + 20 + 20 = 350    B is 6 hours late and C 2: 80
    (P,2)(Q,1)       320 + 10 + 10 + 20 = 360    C is late: 20
    (P,1)(Q,1)(R,1)  420 + 10 + 10 + 10 = 450    nothing is late
"""

import pandas as pd

from rlnet import Network, Settings, solve

COST_AND_HOURS = {
    "AP": (1, 0), "AQ": (5, 9), "AR": (9, 9),
    "BP": (2, 6), "BQ": (1, 0), "BR": (9, 9),
    "CP": (2, 2), "CQ": (5, 9), "CR": (1, 0),
}  # fmt: skip


def three_stores(*, units=None, homes=None, lanes=None, barred=(), **settings):
    """`units` and `homes` are today's network; `lanes` replaces some of COST_AND_HOURS."""
    stores = [
        {"id": id_, "kind": "collection", "returns": 10, "current_facility": (homes or {}).get(id_)}
        for id_ in "ABC"
    ]
    facilities = [
        {"id": id_, "kind": "facility", "fixed_cost": cost, "current_units": (units or {}).get(id_)}
        for id_, cost in zip("PQR", (100, 120, 200), strict=True)
    ]
    trips = [
        (*pair, *figures, "no" if pair in barred else "")
        for pair, figures in (COST_AND_HOURS | (lanes or {})).items()
    ]
    usual = {"alpha": 1, "expected_cycle_hours": 1, "unit_capacity_hours": 10}
    return Network(
        pd.DataFrame(stores + facilities),
        pd.DataFrame({"product": ["all"], "repair_hours": [1]}),
        pd.DataFrame(trips, columns=["from", "to", "cost", "hours", "allowed"]),
        Settings(**usual | settings),
    )


def three_buildings(**how):
    """The same, with each site taken whole: room for 20 returns, and a rent of 5."""
    whole = {"unit_capacity_returns": 20, "max_units": 1, "opening_cost": 5}
    return three_stores(**how).with_sites(dict.fromkeys("PQR", whole))


def front_of(network):
    return solve(network, gap=0, time_limit=60)


def figures(plan):
    return round(plan.total_cost, 6), round(plan.tardiness, 6)
