import io

import pytest

import rlnet
from tests.support.stored_run import RUN, read_csv


def test_it_prints_one_row_for_the_plan_chosen(command):
    outcome = command("simulate", RUN, "--solution", 2, "--periods", 3, "--seed", 7)
    (row,) = read_csv(io.StringIO(outcome.out)).itertuples()
    expected = rlnet.analysis.simulate(rlnet.load(RUN).plan(2), 3, seed=7)
    for name in ("share_on_time", "share_on_time_margin", "tardiness", "tardiness_margin"):
        assert getattr(row, name) == pytest.approx(getattr(expected, name))


def test_too_many_periods_are_refused_by_name(command):
    outcome = command("simulate", RUN, "--periods", 10**6)
    assert (outcome.status, outcome.out) == (2, "")
    assert "limit of 1,000" in outcome.err


def test_no_blank_line_follows_a_row_where_lines_end_as_on_windows(command, monkeypatch):
    stream = io.TextIOWrapper(io.BytesIO(), encoding="cp1252", newline="\r\n")
    monkeypatch.setattr("sys.stdout", stream)
    command("simulate", RUN, "--periods", 2)
    assert len(stream.buffer.getvalue().splitlines()) == 2
