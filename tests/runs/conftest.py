import pytest

import rlnet
from rlnet.runs import Runs


@pytest.fixture(scope="session")
def network():
    return rlnet.generate(stores=8, facilities=4, products=2, side=150, seed=3)


@pytest.fixture(scope="session")
def front(network):
    return rlnet.solve(network, time_limit=20, gap=0.02)


@pytest.fixture
def runs(tmp_path):
    """A store that solves nothing."""
    with Runs(tmp_path / "data") as runs:
        yield runs
