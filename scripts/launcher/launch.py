"""What `scripts/start` and `scripts/test` do, on every system: set up `.venv`, then run in it.

It runs before anything is installed, so it uses the standard library alone.
"""

import os
import platform
import shutil
import signal
import subprocess
import sys
import zlib
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parents[2]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
TEST_EXTRAS = "[dev,celery]"


def start(arguments: list[str]) -> NoReturn:
    set_up("start")
    hand_over(PYTHON, "-m", "rlnet", "serve", *arguments)


def test(arguments: list[str]) -> NoReturn:
    os.chdir(ROOT)
    set_up("test", TEST_EXTRAS)
    if "--quick" in arguments:
        arguments = ["--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile", *arguments]
    else:
        get_chromium()
        get_redis()
        # Compiling here keeps that time out of the time-outs of whichever test comes first.
        program = "from rlnet.cli.progress import load_solver; load_solver(single_sourcing=True)"
        succeeds(PYTHON, "-c", program)
    hand_over(PYTHON, "-m", "pytest", *arguments)


def set_up(purpose: str, extras: str = "") -> None:
    """Install rlnet, unless that was done for this pyproject.toml in this folder."""
    if not succeeds(PYTHON, "-c", "import pip", quietly=True):
        make_environment()
    stamp = VENV / f"installed-for-{purpose}"
    wanted = os.fsencode(f"{ROOT} {zlib.crc32((ROOT / 'pyproject.toml').read_bytes())}")
    if stamp.exists() and stamp.read_bytes() == wanted:
        return
    say(f"Installing rlnet and what it needs in {VENV}. This takes a minute or two, once.")
    # A planner's computer has no compiler, so an older wheel beats a newer source release.
    options = ["--quiet", "--disable-pip-version-check", "--prefer-binary"]
    if not succeeds(PYTHON, "-m", "pip", "install", *options, "--editable", f"{ROOT}{extras}"):
        sys.exit("The installation failed. docs/install.md lists the usual causes.")
    # Before 3.13, Python on Windows misreads a path such as C:\Users\Zoë in the file that points
    # to the checkout, and then cannot start. A relative path is all ASCII.
    for pointer in VENV.glob("Lib/site-packages/*rlnet.pth"):
        pointer.write_text(os.path.relpath(ROOT, pointer.parent), encoding="ascii")
    stamp.write_bytes(wanted)


def make_environment() -> None:
    if reason := why_no_wheels(sys.platform, platform.machine(), sys.version_info[:2], sys.maxsize):
        sys.exit(reason)
    if not succeeds(sys.executable, "-m", "venv", "--clear", VENV):
        sys.exit(f"Could not make {VENV}. On Debian or Ubuntu: sudo apt-get install python3-venv")


def why_no_wheels(system: str, machine: str, python: tuple[int, int], maxsize: int) -> str | None:
    """pip would spend minutes on building LLVM for numba, and then fail without saying why."""
    if maxsize < 2**32:
        return "This is a 32-bit Python. rlnet needs a 64-bit one, from python.org for example."
    if (system, machine) == ("darwin", "x86_64") and python > (3, 13):
        return (
            "On an Intel Mac, rlnet needs Python 3.11 to 3.13: numba, which compiles the solver, "
            "has no build for a later one. Name it, as in: PYTHON=python3.13 scripts/start"
        )
    return None


def get_chromium() -> None:
    if not (
        have("chromium")
        or (apt_install("chromium", "fonts-dejavu-core") and have("chromium"))
        or (succeeds(PYTHON, "-m", "playwright", "install", "chromium") and have("chromium"))
    ):
        say(
            "No Chromium was found, so the browser tests cannot run. Install Chromium, Chrome or "
            "Edge, or put its path in the variable RLNET_CHROMIUM."
        )


def get_redis() -> None:
    if not (have("redis") or apt_install("redis-server") or succeeds("brew", "install", "redis")):
        say("No redis-server was found on the PATH, so the Celery tests cannot run.")


def have(program: str) -> bool:
    return succeeds(PYTHON, "-m", "tests.support.programs", program)


def apt_install(*packages: str) -> bool:
    if not shutil.which("apt-get"):
        return False
    as_root = [] if os.getuid() == 0 else ["sudo", "-n"]
    if not succeeds(*as_root, "true", quietly=True):
        return False
    say(f"Installing {packages[0]} with apt-get.")
    apt = [*as_root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    succeeds(*apt, "update")  # One stale source does not stop the others serving.
    return succeeds(*apt, "install", "--yes", "--no-install-recommends", *packages, quietly=True)


def succeeds(*command: str | Path, quietly: bool = False) -> bool:
    try:
        return subprocess.run(command, capture_output=quietly, check=False).returncode == 0
    except OSError:
        return False


def hand_over(*command: str | Path) -> NoReturn:
    if os.name != "nt":
        os.execv(command[0], command)
    # Windows has no exec. Its console sends Ctrl-C to both processes, and the other one acts on it.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.run(command, check=False).returncode)


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


if __name__ == "__main__":
    actions = {"start": start, "test": test, "set-up": lambda _: set_up("test", TEST_EXTRAS)}
    try:
        actions[sys.argv[1]](sys.argv[2:])
    except KeyboardInterrupt:
        sys.exit(130)
