"""Usable hours and expected lateness, against figures worked out by hand."""

import math

import pandas as pd
import pytest

import rlnet
from rlnet import InputError, Network, NoPlanError


def network(facilities, **settings):
    """One store, 10 away from every site, with 100 short repairs and 50 long: 1,000 hours."""
    store = {"id": "S", "kind": "collection", "x": 0, "returns_short": 100, "returns_long": 50}
    sites = [{"id": name, "kind": "facility", "x": 10} | own for name, own in facilities.items()]
    products = pd.DataFrame({"product": ["short", "long"], "repair_hours": [4, 12]})
    return Network(pd.DataFrame([store, *sites]).assign(y=0), products, settings=settings)


def cheapest(network, **options):
    return rlnet.solve(network, gap=0, **options).plan(1)


UNITS = {"A": {"fixed_cost": 100}}
BUILDING = {"fixed_cost": 100, "max_units": 1}
RENTED = {"A": {"opening_cost": 70}, "B": {"opening_cost": 50}}


@pytest.mark.parametrize("method", ["auto", "milp"])
@pytest.mark.parametrize(
    ("settings", "units", "usable"),
    [
        ({}, 10, 1_000),
        ({"max_utilisation": 0.8}, 13, 1_040),
        # m = (100·16 + 50·144) / 2,000 = 4.4, so R = 168 · 4.4 / 2 = 369.6
        ({"queue_hours": 2, "period": "week"}, 14, 1_030.4),
        ({"queue_hours": 2, "period_hours": 168, "arrival_variability": 2}, 18, 1_060.8),
        ({"queue_hours": 2, "period": "week", "max_utilisation": 0.5}, 20, 1_000),
    ],
)
def test_a_site_gets_the_units_that_leave_it_enough_usable_hours(settings, units, usable, method):
    site = cheapest(network(UNITS, unit_capacity_hours=100, **settings), method=method).capacity
    assert site.loc[0, ["units", "usable_hours"]].tolist() == pytest.approx([units, usable])
    assert site.loc[0, "utilisation"] == pytest.approx(10 / units)


def test_lateness_is_expected_over_an_exponential_wait():
    """The cycles are 10 and 18 hours, against a promise of 15."""
    settings = {"queue_hours": 2, "period": "week", "expected_cycle_hours": 15}
    front = rlnet.solve(network(UNITS, unit_capacity_hours=100, **settings))
    late = math.exp(-5 / 2)
    for table in (front.table, front.plan(1).summary):
        assert table.loc[0, "tardiness"] == pytest.approx(100 * 2 * late + 50 * (2 + 3))
        assert table.loc[0, "share_on_time"] == pytest.approx(100 * (1 - late) / 150)
    assert front.plan(1).summary.loc[0, "worst_cycle_hours"] == 18


def test_buildings_of_their_own_size_need_no_size_for_the_network():
    buildings = {
        "small": BUILDING | {"unit_capacity_hours": 300},
        "medium": BUILDING | {"unit_capacity_returns": 105},
        "large": BUILDING | {"unit_capacity_hours": 1e15, "fixed_cost": 201},
        "excluded": {"max_units": 0},
    }
    capacity = cheapest(network(buildings)).capacity
    assert capacity["facility"].tolist() == ["small", "medium"]
    assert capacity["capacity_hours"].tolist() == pytest.approx([300, 700])


def test_a_site_with_only_a_rent_has_room_for_everything_and_no_utilisation():
    plan = cheapest(rented := network(RENTED))
    assert plan.capacity.loc[0, ["facility", "load_hours", "cost"]].tolist() == ["B", 1_000, 50]
    assert plan.capacity[["capacity_hours", "utilisation"]].isna().all(axis=None)
    assert "default_fixed_cost" not in rented.invented


@pytest.mark.parametrize(
    ("facilities", "settings", "field", "words"),
    [
        (RENTED, {"queue_hours": 2}, "unit_capacity_hours", "queue_hours depends on the size"),
        (RENTED, {"max_utilisation": 0.8}, "unit_capacity_hours", "max_utilisation depends"),
        (UNITS | {"B": BUILDING | {"unit_capacity_hours": 600}}, {},
         "unit_capacity_hours", "A has no size"),
        (UNITS, {"unit_capacity_hours": 100, "queue_hours": 9, "period": "season"},
         "period_hours", "'season' has no known length"),
        (UNITS, {"unit_capacity_hours": 100, "queue_hours": 1e-6}, "queue_hours", "hours free"),
    ],
)  # fmt: skip
def test_what_is_missing_is_named_with_a_value_that_works(facilities, settings, field, words):
    with pytest.raises(InputError, match=words) as refusal:
        network(facilities, **settings)
    (fault,) = refusal.value.faults
    assert fault.field == field
    assert cheapest(network(facilities, **settings | {field: fault.suggestion})).units.any()


@pytest.mark.parametrize(
    ("setting", "now", "enough", "too_little"),
    [("queue_hours", 0.5, 154.18, 154.17), ("max_utilisation", 0.5, 0.8, 0.799)],
)
def test_hours_that_no_site_can_keep_free_name_the_least_value_that_works(
    setting, now, enough, too_little
):
    building = network({"A": BUILDING | {"unit_capacity_hours": 1_250}})
    for value in (now, too_little):
        with pytest.raises(NoPlanError, match=f"{setting} is {value}.*Raise {setting} to {enough}"):
            cheapest(building.with_settings(**{setting: value}))
    assert cheapest(building.with_settings(**{setting: enough})).units.tolist() == [1]


@pytest.mark.parametrize(
    ("own", "words"),
    [
        ({"unit_capacity_hours": 0}, "must be above 0"),
        ({"unit_capacity_hours": 9, "unit_capacity_returns": 1}, "keep one"),
    ],
)
def test_an_unclear_size_is_refused(own, words):
    with pytest.raises(InputError, match=words):
        network({"A": BUILDING | own})


def test_the_scatter_search_refuses_by_name_what_the_paper_does_not_have():
    sites = UNITS | {"B": BUILDING | {"unit_capacity_hours": 600}}
    wider = network(sites, unit_capacity_hours=100, max_utilisation=0.9, queue_hours=90)
    with pytest.raises(InputError, match=r"own size and no max_utilisation and no queue_hours"):
        rlnet.solve(wider, method="scatter")
