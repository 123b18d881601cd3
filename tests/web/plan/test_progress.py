from types import SimpleNamespace

import pytest

from rlnet.solver import Options
from rlnet.web.plan import progress


@pytest.mark.parametrize(
    ("state", "gap", "words"),
    [
        ("running", 0.9634, "12 of 60 s · 2 designs · proof under way, widest gap 97%"),
        ("stopped", 0.44, "12 s · 2 designs · proof unfinished, widest gap 44%"),
        ("done", 0.00491, "time limit, 12 s · 2 designs · every plan within 0.50%"),
        ("done", None, "12 s · 2 designs"),
    ],
)
def test_only_a_useful_gap_is_worded_as_a_proof(state, gap, words):
    run = SimpleNamespace(
        state=state,
        active=state == "running",
        compiling=False,
        seconds=12,
        earlier_seconds=0,
        options=Options(time_limit=60),
        summary=SimpleNamespace(designs=2, gap=gap, reason="time_limit"),
    )
    assert progress.figures(run) == words
