import os
import subprocess
import sys

import pytest

import rlnet
from rlnet import NoPlanFoundError
from rlnet.cli import COMMANDS
from tests.support.stored_run import FORMAT_1, RUN

RLNET = [sys.executable, "-m", "rlnet"]
HEAVY = {"numba", "dash", "flask", "highspy", "plotly", "celery", "xlsxwriter"}


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_is_listed_and_has_help(command, name):
    assert name in command("--help").out
    status, out, _ = command(name, "--help")
    assert status == 0
    assert f"usage: rlnet {name}" in out


@pytest.mark.parametrize("words", [["slove"], ["solve"], ["generate", "--out", "x", "--stor", "3"]])
def test_bad_usage_exits_2(command, words):
    status, _, err = command(*words)
    assert status == 2
    assert "usage: rlnet" in err


@pytest.mark.parametrize(("words", "port"), [([], None), (["--port", "9"], "9")])
def test_no_command_means_serve(command, monkeypatch, words, port):
    served = []
    monkeypatch.setattr("rlnet.cli.serve.run", served.append)
    assert command(*words).status == 0
    assert [arguments.port for arguments in served] == [port]


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [
        (NoPlanFoundError("none yet"), 4, "none yet"),
        (KeyboardInterrupt(), 130, "interrupted"),
        (ZeroDivisionError("oops"), 1, "RLNET_DEBUG"),
    ],
)
def test_each_way_to_fail_has_its_status(command, monkeypatch, error, status, message):
    def fail(_):
        raise error

    monkeypatch.delenv("RLNET_DEBUG", raising=False)
    monkeypatch.setattr("rlnet.cli.generate.run", fail)
    outcome = command("generate", "--out", "net")
    assert outcome.status == status
    assert message in outcome.err


def test_commands_that_solve_nothing_load_no_solver_and_no_dashboard(tmp_path):
    script = f"""
import sys
import rlnet
from rlnet.cli import COMMANDS, main, parser_of
for name in rlnet.__all__:
    getattr(rlnet, name)
for name in COMMANDS.keys() - {{"study"}}:
    parser_of(name)
assert main(["generate", "--out", "net"]) == 0
assert main(["read", {str(FORMAT_1 / "network" / "sites.csv")!r}]) == 0
assert main(["export", {str(RUN)!r}, "--solution", "1", "--out", "plan"]) == 0
sys.exit(", ".join({HEAVY!r} & set(sys.modules)) or None)
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_closed_pipe_ends_quietly(tmp_path, monkeypatch, unbuffered):
    monkeypatch.setenv("PYTHONUNBUFFERED", unbuffered)
    words = ["generate", "--out", "net"]
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*RLNET, *words], cwd=tmp_path, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


def test_a_console_that_lacks_a_letter_still_gets_the_message(tmp_path):
    done = subprocess.run(
        [*RLNET, "generate", "--out", "上海"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert done.stdout.startswith(b"Wrote \\u4e0a")


@pytest.mark.parametrize(
    "words", [["generate"], ["solve", "--start", RUN], ["export", RUN, "--solution", 1]]
)
def test_a_file_that_cannot_be_written_does_not_become_a_folder(command, tmp_path, words):
    status, _, err = command(*words, "--out", "result.json")
    assert (status, "cannot write this as .json" in err) == (2, True)
    assert not any(tmp_path.iterdir())


def test_a_tilde_means_the_home_folder(command, tmp_path, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path / "home"))
    assert command("generate", "--out=~/square").status == 0
    assert [path.name for path in tmp_path.iterdir()] == ["home"]
    assert len(rlnet.read("~/square").stores) == 20


def test_a_data_folder_that_cannot_be_used_is_bad_input(command, tmp_path):
    (tmp_path / "runs.sqlite").write_text("This is no database, and it is long enough to tell.")
    status, _, err = command("serve", "--port", 0, "--data-dir", tmp_path, "--no-browser")
    assert (status, "is damaged" in err) == (2, True)
