"""The ascent's subproblem for one facility, against sorting its lanes."""

import numpy as np
import pytest

from rlnet.solver.compiling import kernel
from rlnet.solver.lagrangian.sizing import MOST_RANGES, RANGE, choose_size
from rlnet.solver.lagrangian.subproblem import SITE


@kernel
def sized(choices, installation, usable, fewest, most, gains, loads, ranges):
    choose_size(choices[0], installation, usable, fewest, most, gains, loads, ranges, 0.0)


@pytest.mark.parametrize("seed", range(60))
def test_the_size_is_the_best_and_its_lanes_bring_its_value(seed):
    random = np.random.default_rng(seed)
    lanes, fewest = random.integers(0, 90), random.integers(1, 4)
    gains = random.normal(3, 3, lanes).round(seed % 3 * 4)  # A third of the seeds have many ties.
    loads, units = random.uniform(0.05, 0.6, lanes), np.arange(14)
    usable = (units - random.choice([0, 0.4, 1.5])).clip(0) * 1.0
    installation, per_unit = 7 * units ** random.uniform(0.5, 1), random.normal(0, 1)

    order = np.argsort(-gains)[: np.count_nonzero(gains > 0)]
    served, gained = (np.append(0, each[order].cumsum()) for each in (loads, loads * gains))
    values = installation + per_unit * units - np.interp(usable, served, gained)

    choices = np.zeros(1, SITE)
    choices["value"], choices["per_unit"] = np.inf, per_unit
    choices["top_gain"] = gains.max(initial=0)
    sized(choices, installation, usable, fewest, 12, gains, loads, np.empty(MOST_RANGES, RANGE))
    (choice,) = choices
    assert choice["value"] == pytest.approx(values[fewest:13].min())

    size = choice["units"]
    taken = loads * np.where(
        gains > choice["steep"], 1, choice["share"] * (gains > choice["gentle"])
    )
    assert taken.sum() <= usable[size] + 1e-9
    assert installation[size] + per_unit * size - taken @ gains == pytest.approx(choice["value"])
