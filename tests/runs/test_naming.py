import pytest

from rlnet.analysis import bound_units
from rlnet.solver import Options
from tests.support.by_hand import three_stores

FIRST = three_stores(max_facilities=2)


@pytest.mark.parametrize(
    ("network", "options", "topic"),
    [
        (FIRST, {}, "Solved again"),
        (FIRST, {"gap": 0.02}, "Proof wanted 2%"),
        (bound_units(FIRST, "P", max_units=0), {}, "P is closed"),
        (three_stores(max_facilities=3), {}, "At most 3 facilities"),
        (three_stores(), {}, "Without “At most 2 facilities”"),
        (FIRST.with_settings(currency="EUR"), {}, "Currency EUR"),
        (FIRST.with_sites({"Q": {"fixed_cost": 9}}), {}, "Cost of a unit at sites: changed at Q"),
        (
            FIRST.with_settings(alpha=0.7, expected_cycle_hours=24),
            {"seed": 1},
            "Economies of scale 0.7, Promised turnaround 24 hours and 1 more",
        ),
    ],
)
def test_a_run_is_named_for_what_changed(runs, network, options, topic):
    second = runs.submit(network, Options(**options), start=runs.submit(FIRST))
    assert runs.get(second).name == f"Run 2: {topic}"


@pytest.mark.parametrize("start", [None, "deleted"])
def test_a_run_that_starts_afresh_is_named_for_its_size(runs, start):
    assert runs.get(runs.submit(FIRST, start=start)).name == "Run 1: 3 stores, 3 candidates"
