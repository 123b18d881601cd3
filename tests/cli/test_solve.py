import io
import re
import signal
import sys
import tempfile
import time
from types import SimpleNamespace

import pytest

import rlnet
from rlnet.cli import progress
from rlnet.cli import solve as solve_command
from tests.support.stored_run import FORMAT_1, RUN, assert_same_network, read_csv

NETWORK = FORMAT_1 / "network"
FRONT_COLUMNS = [
    *["solution", "design", "total_cost", "tardiness", "lower_bound", "fixed_cost"],
    *["transport_cost", "parts_cost", "facilities", "units", "arrangement"],
]


def during_the_solve(monkeypatch, action):
    """Do something as the first front arrives."""

    def solve(network, on_progress, **keywords):
        actions = [action]
        return rlnet.solve(network, on_progress=lambda _: actions and actions.pop()(), **keywords)

    monkeypatch.setattr(solve_command, "solve", solve)


def test_it_writes_a_run_with_the_settings_given(command):
    status, out, err = command("solve", NETWORK, "--set", "alpha=0.6", "--out", "run")
    assert (status, "\r" in err) == (0, False)
    assert "proven within" in out
    front, table = rlnet.load("run"), read_csv("run/front.csv")
    assert front.network.settings.alpha == 0.6
    assert list(table)[: len(FRONT_COLUMNS)] == FRONT_COLUMNS
    assert list(table["total_cost"]) == list(front.table["total_cost"])


def test_the_suggested_settings_make_two_bare_lists_solve(command, tmp_path):
    (tmp_path / "a.csv").write_text("id,x,y\nA,0,0\nB,90,10\n")
    (tmp_path / "b.csv").write_text("id,x,y\nF,0,5\nG,80,10\n")
    words = ["solve", "--collection", "a.csv", "--facility", "b.csv", "--out", "run"]
    status, _, err = command(*words)
    suggested = re.findall(r"--set \S+", err)
    assert (status, len(suggested)) == (2, 3)
    status, _, err = command(*words, *" ".join(suggested).split())
    assert status == 0
    assert "Note: Assumed 50 returns" in err


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ([], 2, "give a NETWORK"),
        (["absent"], 2, "absent"),
        ([NETWORK, "--set", "alpha"], 2, "NAME=VALUE"),
        ([NETWORK, "--set", "alhpa=1"], 2, "did you mean alpha"),
        ([NETWORK, "--set", "alpha=nan"], 2, "finite"),
        ([NETWORK, "--time-limit", "inf"], 2, "time_limit"),
        ([NETWORK, "--method", "magic"], 2, "'auto', 'scatter' or 'milp'"),
        ([NETWORK, "--set", "max_cycle_hours=1"], 3, "max_cycle_hours"),
    ],
)
def test_a_refusal_names_its_cause_and_writes_nothing(command, tmp_path, words, status, message):
    outcome = command("solve", *words, "--out", "run")
    assert outcome.status == status
    assert message in outcome.err
    assert list(tmp_path.iterdir()) == []


def test_an_out_folder_that_will_not_do_is_refused_before_the_solve(command, tmp_path, monkeypatch):
    monkeypatch.setattr(solve_command, "solve", None)
    (tmp_path / "front.csv").write_text("mine")
    status, _, err = command("solve", NETWORK, "--out", ".")
    assert (status, "front.csv: rlnet did not write this" in err) == (2, True)


def test_a_run_that_cannot_be_written_in_the_end_is_kept_elsewhere(command, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    during_the_solve(monkeypatch, (tmp_path / "run").touch)
    status, _, err = command("solve", NETWORK, "--out", "run")
    assert status == 2
    assert len(rlnet.load(re.search("kept in (.*) instead", err)[1])) > 1


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_ctrl_c_writes_the_front_found_so_far(command, monkeypatch, number):
    rlnet.write_network(rlnet.generate(3), "net")
    during_the_solve(monkeypatch, lambda: signal.raise_signal(number))
    before = signal.getsignal(number)
    status, out, _ = command("solve", "net", "--gap", 0, "--time-limit", 600, "--out", "run")
    assert (status, out.split()[0], signal.getsignal(number)) == (0, "Stopped", before)
    assert rlnet.load("run").status.reason == "stopped"


def test_one_ctrl_c_that_arrives_twice_is_no_second_ctrl_c(monkeypatch):
    clock = iter([10.0, 10.01, 12.0])
    monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=clock.__next__))
    with progress.stop_on_interrupt() as should_stop:
        handler = signal.getsignal(signal.SIGINT)
        handler(signal.SIGINT, None)
        handler(signal.SIGINT, None)
        assert should_stop()
        with pytest.raises(KeyboardInterrupt):
            handler(signal.SIGINT, None)


def test_start_alone_keeps_improving_that_run(command):
    assert command("solve", "--start", RUN, "--out", "run").status == 0
    assert command("solve", "--start", "run", "--gap", 0.0001, "--out", "run").status == 0
    before, after = rlnet.load(RUN), rlnet.load("run")
    assert_same_network(after.network, before.network)
    assert (after.cost_at(before.table["tardiness"]) <= before.table["total_cost"] * 1.000001).all()
    assert after.gap <= 0.0001 < before.gap


def test_start_alone_refuses_the_flags_that_it_would_ignore(command):
    status, _, err = command("solve", "--start", RUN, "--candidates", 5, "--out", "run")
    assert (status, "need a NETWORK" in err) == (2, True)


def test_an_empty_value_lifts_a_rule(command):
    assert rlnet.read(NETWORK).settings.max_facilities is not None
    for source in ([NETWORK], ["--start", RUN]):
        assert command("solve", *source, "--set", "max_facilities=", "--out", "run").status == 0
        assert rlnet.load("run").network.settings.max_facilities is None


def test_it_says_when_it_is_compiling(command, monkeypatch):
    monkeypatch.setattr(progress, "warm_up", lambda on_compile, **_: on_compile())
    assert "Compiling" in command("solve", NETWORK, "--out", "run").err


def test_a_terminal_gets_a_bar_with_the_proven_gap(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with progress.solve_progress(60) as show:
        show(rlnet.load(RUN))
        deadline = time.monotonic() + 30
        while "proven within" not in terminal.getvalue() and time.monotonic() < deadline:
            time.sleep(0.05)
    assert re.search(r"of at most 60 s, \d+ plans .* proven within", terminal.getvalue())


@pytest.mark.parametrize("where", ["run", "run/run.rlnet"])
def test_a_run_given_as_the_network_points_to_start(command, where):
    command("generate", "--stores", 3, "--facilities", 2, "--out", "small")
    command("solve", "small", "--out", "run")
    status, _, err = command("solve", where, "--out", "again")
    assert (status, "use --start" in err) == (2, True)
