import copy
import pickle
from dataclasses import replace

import rlnet
from rlnet.web import assumed
from tests.support.stored_run import RUN

SENTENCE = "hours for the size of a unit"


def test_the_report_stops_calling_a_size_assumed_once_the_planner_has_set_it():
    front = rlnet.load(RUN)
    size = front.network.settings.unit_capacity_hours
    suggested = assumed.with_size_assumed(front.network.with_settings(unit_capacity_hours=size / 2))
    assert SENTENCE in rlnet.report(
        replace(front, network=assumed.with_size_assumed(front.network))
    )
    own = suggested.with_settings(unit_capacity_hours=size)
    assert own.notes == front.network.notes
    assert SENTENCE not in rlnet.report(replace(front, network=own))


def test_the_mark_outlives_other_changes_and_copies():
    network = assumed.with_size_assumed(rlnet.generate()).with_settings(alpha=0.5)
    for notes in (
        network.notes,
        copy.deepcopy(network.notes),
        pickle.loads(pickle.dumps(network.notes)),
    ):
        assert assumed.UNIT_SIZE in assumed.assumptions(network.replace(notes=notes))
