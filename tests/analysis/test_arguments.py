import math

import pytest

from rlnet import InputError, analysis, write_plan

SLIPS = {
    "a count that is NaN": lambda front: analysis.distinct_designs(front, math.nan),
    "a utilisation that is NaN": lambda front: analysis.nearly_full(front.plan(1), math.nan),
    "a utilisation in percent": lambda front: analysis.nearly_full(front.plan(1), 95),
    "an id that is a number": lambda front: analysis.route(front.network, {17: 3}),
    "plans without names": lambda front: analysis.compare([front.plan(1)]),
    "a front for a plan": lambda front: write_plan(front, "never-written"),
    "no plans": lambda _: write_plan({}, "never-written"),
}


@pytest.mark.parametrize("slip", SLIPS)
def test_a_slip_in_a_script_is_refused_as_bad_input(front, slip):
    with pytest.raises(InputError):
        SLIPS[slip](front)
