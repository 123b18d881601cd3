import pytest

from rlnet.runs import Runs
from rlnet.web import sources
from tests.support.by_hand import three_stores


@pytest.fixture
def runs(tmp_path):
    with Runs(tmp_path) as runs:
        yield runs


def test_a_sample_takes_the_place_of_a_sample(runs):
    first, second = (sources.stored_sample(runs, f"example-{n}") for n in (1, 2))
    assert sources.study_apart(runs, "not begun", second) is None
    assert sources.study_apart(runs, runs.studies.begin(first), second) is None


def test_a_sample_stays_out_of_a_study_with_a_name_or_with_own_sites(runs):
    first, second = (sources.stored_sample(runs, f"example-{n}") for n in (1, 2))
    mine = sources.uploaded(three_stores(), ["mine.csv"])
    own = [runs.studies.begin(second, "Named"), runs.studies.begin(runs.put_network(mine))]
    own.append(runs.studies.begin(first))
    runs.submit(mine, study=own[-1])
    (apart,) = {sources.study_apart(runs, study, second) for study in own}
    assert apart not in own
    assert runs.studies.find(apart).network_id == second
