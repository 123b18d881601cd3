import pytest

from tests.support.by_hand import front_of, three_stores


@pytest.fixture(scope="session")
def front():
    return front_of(three_stores())
