import threading

import pytest

from rlnet import InputError, NoPlanError, solver
from rlnet.analysis import broken_rules, route
from rlnet.analysis.designs import notation, routing
from tests.support.by_hand import figures, three_stores

NAMED = three_stores().with_sites({"P": {"name": "Reno, NV"}, "Q": {"name": "東京 (2)"}})


@pytest.mark.parametrize(
    "design",
    [
        {"P": 2, "Q": 1.0, "R": 0},
        "(P,2)(Q,1)",
        " (P, 2), (Q, 1) ",
        "P=2,Q=1",
        "p: 2; q: 1;",
        "P\t2\r\nQ\t1\r\n",
        "Reno, NV = 2, 東京 (2) = 1",
    ],
)
def test_a_design_is_read_as_people_type_or_paste_it(design):
    assert figures(route(NAMED, design).cheapest()) == (360, 20)


@pytest.mark.parametrize("name", ["Reno, NV", "Q", "a = b", "(old) depot", "12: north", " "])
def test_a_design_is_written_so_that_it_reads_back(name):
    network = three_stores().with_sites({"P": {"name": name}})
    plan = route(network, {"P": 2, "Q": 1}).cheapest()
    assert route(network, notation.written(plan)).designs.tolist() == [[2, 1, 0]]


def test_a_design_has_a_curve_of_its_own():
    curve = route(three_stores(lanes={"CQ": (4, 0)}), "P=2, Q=2")
    assert [figures(plan) for plan in (curve.cheapest(), curve.fastest())] == [(480, 20), (500, 0)]


def test_every_fault_of_a_typed_design_comes_at_once():
    with pytest.raises(InputError) as raised:
        route(NAMED, "Reno NV = 1, Q = 1,5, R = -1, R = 2, A = 1")
    assert [fault.cause for fault in raised.value.faults] == [
        "there is no candidate facility 'Reno NV'; did you mean Reno, NV?",
        "Q needs a whole number of units from 0 up, not 1,5",
        "R needs a whole number of units from 0 up, not -1",
        "R is given twice",
        "there is no candidate facility 'A'",
    ]


@pytest.mark.parametrize(
    ("design", "cause"),
    [("", "opens no"), ("P=0", "opens no"), ("P 3", "cannot read"), ("P=9999999", "limit")],
)
def test_a_senseless_design_is_refused(design, cause):
    with pytest.raises(InputError, match=cause):
        route(NAMED, design)


def test_a_design_that_is_too_small_says_by_how_much():
    with pytest.raises(NoPlanError, match="10 hours short"):
        route(NAMED, "P=2")


def test_a_design_may_break_a_rule():
    network = three_stores(max_facilities=1)
    plan = route(network, "P=2, Q=1").cheapest()
    assert [rule.key for rule in broken_rules(network, plan)] == ["max_facilities"]


def test_nobody_waits_while_the_solver_compiles(monkeypatch):
    compiled = threading.Event()
    monkeypatch.setattr(solver, "warm_up", lambda **_: compiled.wait())
    routing._loading.cache_clear()
    assert not routing.ready_to_route(wait=0.01)
    compiled.set()
    assert routing.ready_to_route(wait=60)
    routing._loading.cache_clear()
