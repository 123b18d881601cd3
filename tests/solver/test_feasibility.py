import itertools
import math
import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from rlnet import Network, NoPlanError, Settings, generate
from rlnet.model import Problem
from rlnet.solver.feasibility import check_feasible


def on_a_line(stores, facilities, barred=(), plant=False, **settings):
    """Stores as (x, returns), facilities as (x, columns). A unit repairs ten returns, in 10 h each,
    and a trip takes an hour for each step."""
    rows = [
        {"id": f"C{i}", "kind": "collection", "x": x, "returns": returns}
        for i, (x, returns) in enumerate(stores, 1)
    ]
    rows += [
        {"id": f"F{j}", "kind": "facility", "x": x, "fixed_cost": 100, **columns}
        for j, (x, columns) in enumerate(facilities, 1)
    ]
    rows += [{"id": "P1", "kind": "plant", "x": 0}] * plant
    lanes = pd.DataFrame([(*lane, "no") for lane in barred], columns=["from", "to", "allowed"])
    settings = Settings(unit_capacity_hours=100, hours_per_distance=1, **settings)
    return Network(pd.DataFrame(rows).assign(y=0), lanes=lanes, settings=settings)


def why(network):
    with pytest.raises(NoPlanError) as refusal:
        check_feasible(Problem.of(network))
    return str(refusal.value)


def carries(problem, units):
    """Hall's condition: every set of facilities has room for the demands confined to it."""
    reach = np.isfinite(problem.cost)
    for inside in map(np.array, itertools.product([False, True], repeat=len(units))):
        confined = ~reach[:, ~inside].any(axis=1)
        if problem.load[confined].sum() > units[inside].sum() * (1 + 1e-9):
            return False
    return True


def within_rules(problem, units):
    bounded = (problem.min_units <= units) & (units <= problem.max_units)
    return bounded.all() and np.count_nonzero(units) <= problem.max_facilities


def has_plan(network):
    problem = Problem.of(network)
    choices = itertools.product(*({0, most} for most in problem.max_units))
    return any(within_rules(problem, u) and carries(problem, u) for u in map(np.array, choices))


def harsh_network(seed):
    random = np.random.default_rng(seed)
    network = generate(stores=6, facilities=5, plants=1, products=2, seed=seed)
    sites, harshness = network.sites, random.random(5) ** 2
    facility = sites["kind"] == "facility"
    for column, most, chance in [
        ("max_units", 9, 1.5 * random.random()),
        ("min_units", 3, 0.3 * harshness[0]),
        ("current_units", 3, 0.5 * harshness[1]),
    ]:
        sites.loc[facility, column] = np.where(
            random.random(5) < chance, random.integers(0, most, 5), np.nan
        )
    lanes = [*itertools.product(network.stores["id"], network.facilities["id"])]
    barred = [lane for lane in lanes if random.random() < 0.8 * harshness[2]]
    barred += [(j, "P1") for j in network.facilities["id"] if random.random() < 0.4 * harshness[3]]
    return network.replace(
        sites=sites,
        lanes=pd.DataFrame(barred, columns=["from", "to"]).assign(allowed="no"),
        settings=network.settings.changed(
            max_facilities=int(random.integers(1, 6)),
            max_cycle_hours=round(100 - 75 * harshness[4]),
            current_units_paid=bool(random.integers(2)),
        ),
    )


def follow(advice, network):
    """Do as a planner would on reading the advice."""
    for setting, value in re.findall(r"aise (\w+) to ([\d.]*\d)", advice):
        network = network.with_settings(**{setting: value})
    units = re.findall(r"at (F\d+) to (\d+)", advice)
    network = network.with_sites({site: {"max_units": int(count)} for site, count in units})
    lanes, allowed = network.lanes, re.findall(r"the lane from (\w+) to (\w+)", advice)
    still_barred = [lane not in allowed for lane in zip(lanes["from"], lanes["to"], strict=True)]
    return network.replace(lanes=lanes.loc[still_barred])


def one_step_less(change):
    """The same change, short by one in its last place."""
    words, value = change.rsplit(" ", 1)
    return f"{words} {float(value) - (0.1 if 'hours' in words else 1):g}"


@pytest.mark.parametrize("seed", range(60))
def test_the_verdict_agrees_with_enumeration_and_all_advice_helps(seed):
    network = harsh_network(seed)
    if has_plan(network):
        problem = Problem.of(network)
        design = check_feasible(problem)
        assert within_rules(problem, design)
        assert carries(problem, design)
        return
    steps, _, alternatives = why(network).partition("Or make just one change: ")
    assert has_plan(follow(steps, network))
    for change in filter(None, alternatives.removesuffix(".").split(", or ")):
        assert has_plan(follow(change, network))
        assert not has_plan(follow(one_step_less(change), network))
    if last := re.search(r"Raise max_facilities to \d+(?=\.\s*$)", steps):
        assert not has_plan(follow(one_step_less(last[0]), follow(steps, network)))


def test_too_little_capacity_names_the_shortfall_and_the_fewest_units_to_add():
    message = why(on_a_line([(0, 45)], [(0, {"max_units": 1}), (5, {"max_units": 2})]))
    assert "need 450 repair hours" in message
    assert "150 hours short: F1 (1), F2 (2)" in message
    assert "Raise max_units at F2 to 4." in message
    assert "raise unit_capacity_hours to 150" in message


def test_a_region_can_be_short_while_the_network_has_room():
    stores, facilities = [(0, 15), (2, 10), (100, 5)], [(0, {"max_units": 2}), (100, {})]
    message = why(on_a_line(stores, facilities, max_cycle_hours=50))
    assert "Returns from C1, C2 need 250 repair hours" in message
    assert "no other facility, because of max_cycle_hours (50)" in message
    assert "Raise max_units at F1 to 3." in message
    assert "raise max_cycle_hours to 108" in message


def test_separate_regions_are_reported_apart_the_shortest_first():
    facilities = [(0, {"max_units": 1}), (100, {"max_units": 1})]
    message = why(on_a_line([(0, 15), (100, 35)], facilities, max_cycle_hours=50))
    assert message.index("Returns from C2 need") < message.index("Returns from C1 need")
    assert "Raise max_units at F1 to 2, at F2 to 4." in message


def test_returns_are_moved_aside_to_make_room():
    facilities = [(x, {"max_units": 1}) for x in (0, 10, 20, 30)]
    network = on_a_line([(25, 10), (15, 10), (5, 10), (4, 10)], facilities, max_cycle_hours=16)
    assert check_feasible(Problem.of(network)).tolist() == [1, 1, 1, 1]


def test_stores_out_of_reach_come_hardest_first_with_hours_rounded_up():
    stores = [(20, 1), (47.471, 1), (0, 1), (30, 1)]
    message = why(on_a_line(stores, [(0, {})], max_cycle_hours=13))
    assert "max_cycle_hours is 13, which leaves 3 stores" in message
    assert "C2, needs 57.48 hours (to F1). Then come C4 (40), C1 (30)" in message


def test_a_site_is_given_its_name_beside_its_id():
    network = on_a_line([(50, 1)], [(0, {})], max_cycle_hours=20)
    message = why(network.with_sites({"C1": {"name": "Boston"}}))
    assert 'C1 "Boston", needs 60 hours (to F1)' in message


def test_a_closed_site_that_would_be_near_enough_is_named():
    message = why(on_a_line([(50, 1)], [(0, {}), (50, {"max_units": 0})], max_cycle_hours=20))
    assert "F2 is near enough, but its max_units is 0" in message
    assert "raise max_units at F2 to 1" in message


def test_a_store_with_every_lane_barred_is_offered_its_nearest():
    message = why(on_a_line([(9, 1)], [(0, {}), (10, {})], barred=[("C1", "F1"), ("C1", "F2")]))
    assert "Every lane from C1 is barred" in message
    assert "Allow the lane from C1 to F2." in message


def test_a_facility_without_parts_serves_nobody():
    message = why(on_a_line([(0, 1)], [(0, {})], barred=[("F1", "P1")], plant=True))
    assert "No facility can serve C1: every lane to a plant is barred" in message
    assert "Allow the lane from F1 to P1." in message


def test_a_store_without_returns_needs_no_facility():
    network = on_a_line([(0, 5), (500, 0)], [(0, {})], max_cycle_hours=20)
    assert check_feasible(Problem.of(network)).tolist() == [1]


def test_contradictory_bounds_are_named_by_column_and_site():
    message = why(on_a_line([(0, 1)], [(0, {}), (1, {"min_units": 3, "max_units": 2})]))
    assert "min_units is above max_units at F2 (3 against 2)" in message


def test_more_sites_kept_open_than_max_facilities_are_named():
    facilities = [(0, {"min_units": 1}), (1, {"current_units": 1})]
    message = why(on_a_line([(0, 1)], facilities, max_facilities=1, current_units_paid=True))
    assert "min_units keeps F1 and current_units_paid keeps F2" in message
    assert "Raise max_facilities to 2." in message


def misleading_middle(**settings):
    """The site that reaches the most returns is no part of the one pair that reaches them all."""
    stores = [(0, 1), (15, 9), (25, 9), (40, 1)]
    return on_a_line(stores, [(20, {}), (8, {}), (32, {})], max_cycle_hours=20, **settings)


def test_sites_are_found_where_the_greedy_choice_opens_too_many():
    design = check_feasible(Problem.of(misleading_middle(max_facilities=2)))
    assert (design > 0).tolist() == [False, True, True]


def test_too_few_facilities_names_the_fewest_that_would_do():
    assert "It takes 2, such as F2, F3." in why(misleading_middle(max_facilities=1))


@pytest.mark.parametrize("no_time", [{"seconds": 0}, {"should_stop": lambda: True}])
def test_running_out_of_time_is_not_called_impossible(no_time):
    assert check_feasible(Problem.of(misleading_middle(max_facilities=1)), **no_time) is None


def test_a_load_of_exactly_the_capacity_fits():
    network = on_a_line([(0, 0.1)] * 300, [(0, {"max_units": 1}), (1, {"max_units": 2})])
    assert math.isclose(Problem.of(network).load.sum(), 3)
    assert check_feasible(Problem.of(network)).tolist() == [1, 2]


def test_an_ordinary_network_loads_no_solver():
    script = """
import sys, rlnet
from rlnet.model import Problem
from rlnet.solver.feasibility import check_feasible
check_feasible(Problem.of(rlnet.generate(3).with_settings(max_cycle_hours=90, max_facilities=9)))
print({"highspy", "scipy.optimize", "numba"} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


def in_buildings(stores, buildings, size="unit_capacity_returns", **settings):
    """Buildings as (x, capacity) or, if closed, (x, capacity, 0)."""
    sites = [(x, {size: held, "max_units": [*most, 1][0]}) for x, held, *most in buildings]
    return on_a_line(stores, sites, **settings)


@pytest.mark.parametrize(
    ("network", "said"),
    [
        (
            in_buildings([(0, 4500)], [(0, 100), (5, 200)]),
            "need room for 4,500 returns a year, but 2 buildings (F1, F2) hold 300 returns, which "
            "is 4,200 returns short. Raise the capacity of F2 to 4,400 returns. Or add a building",
        ),
        (
            in_buildings([(0, 45)], [(0, 100), (5, 200)], size="unit_capacity_hours"),
            "150 repair hours short. Raise the capacity of F2 to 350 hours.",
        ),
        (in_buildings([(0, 45)], [(0, 10), (5, 40, 0), (9, 5, 0)]), "F2, F3. Reopen F2. Or add"),
        (in_buildings([(0, 45)], [(0, 10, 0)]), "a rule closes F1. Reopen F1.\nAfter that"),
        (in_buildings([(0, 45)], [(0, 50)], max_utilisation=0.8), "no room for 5 returns of"),
        (in_buildings([(0, 45)], [(0, 30), (1, 30)], max_facilities=1), "the capacity of F1, F2"),
        (
            in_buildings([(0, 45)], [(0, 30), (1, 20)], single_sourcing=True),
            "F1, can take 30 returns. Raise the capacity of F1 to 45 returns, or turn",
        ),
    ],
)
def test_buildings_are_explained_as_they_were_given_and_never_in_units(network, said):
    assert said in why(network)
    assert "unit" not in why(network)


@pytest.mark.parametrize("seed", range(40))
def test_advice_on_buildings_helps(seed):
    network, random = harsh_network(seed), np.random.default_rng(seed)
    network = network.with_settings(max_utilisation=random.choice([0.7, 1])).with_sites(
        {
            site: {
                "unit_capacity_returns": network.returns.sum() * random.uniform(0.02, 0.3),
                "max_units": int(random.random() < 0.7),
                "min_units": int(random.random() < 0.1),
                "current_units": None,
            }
            for site in network.facilities["id"]
        }
    )
    try:
        check_feasible(Problem.of(network))
        return
    except NoPlanError as refusal:
        steps = str(refusal).partition("Or make just one change: ")[0]
    assert "_units" not in steps
    for sites in re.findall(r"eopen ((?:F\d(?:, )?)+)", steps):
        network = network.with_sites({site: {"max_units": 1} for site in re.findall(r"F\d", sites)})
    for site, size in re.findall(r"of (F\d) to ([\d,]+) return", steps):
        network = network.with_sites({site: {"unit_capacity_returns": int(size.replace(",", ""))}})
    assert check_feasible(Problem.of(follow(steps, network))) is not None
