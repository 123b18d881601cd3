"""The command line. Each command is a module with `add_arguments` and `run`."""

import argparse
import atexit
import errno
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version

from rlnet.errors import InputError, NoPlanError, NoPlanFoundError, RlnetError

COMMANDS = {
    "serve": "Start the dashboard. This is what `rlnet` alone does.",
    "generate": "Write a random network by the paper's recipe.",
    "read": "Print a list of sites as rlnet understands it.",
    "roads": "Write a network with road distances and times from your OSRM server.",
    "solve": "Find the front of cost against tardiness.",
    "export": "Write one plan of a run.",
    "report": "Write a report on one plan of a run.",
    "simulate": "Play one plan of a run through random arrivals, with queues.",
    "sweep": "Solve again for each of several values of one parameter.",
    "model": "Write the MIP for another solver.",
    "study": "Reproduce the tables and figures of the paper.",
    "worker": "Solve for a dashboard on another machine.",
}
EXIT_STATUS = {InputError: 2, NoPlanError: 3, NoPlanFoundError: 4}
FAILED, INTERRUPTED, PIPE_CLOSED = 1, 130, 141


def main(words: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    if words is None:
        _spare_the_collector()
    try:
        _run(list(sys.argv[1:] if words is None else words))
    except KeyboardInterrupt:
        return _fail("interrupted", INTERRUPTED)
    except RlnetError as error:
        known = (status for kind, status in EXIT_STATUS.items() if isinstance(error, kind))
        return _fail(_explanation(error), next(known, FAILED))
    except Exception as error:
        if _is_closed_pipe(error):
            _discard_output()
            return PIPE_CLOSED
        if os.environ.get("RLNET_DEBUG"):
            raise
        return _fail(f"{type(error).__name__}: {error}\nSet RLNET_DEBUG=1 to see where.", FAILED)
    return 0


def parser_of(command: str) -> argparse.ArgumentParser:
    # No abbreviations: a script that used one would break when a later release adds a flag.
    parser = argparse.ArgumentParser(
        f"rlnet {command}", description=COMMANDS[command], allow_abbrev=False
    )
    import_module(f"rlnet.cli.{command}").add_arguments(parser)
    return parser


def _spare_the_collector() -> None:
    """Collect garbage seldom: imports make little, and looking for it takes a fifth of a start."""
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)


def _run(words: list[str]) -> None:
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words = ["serve", *words]
    try:
        command = _overview().parse_args(words[:1]).command
        arguments = parser_of(command).parse_args(words[1:])
        import_module(f"rlnet.cli.{command}").run(arguments)
    finally:
        if sys.stdout:
            sys.stdout.flush()


def _overview() -> argparse.ArgumentParser:
    """The list of commands, which loads none of them."""
    parser = argparse.ArgumentParser(
        "rlnet",
        description="Design a repair network: the whole front of cost against tardiness.",
        epilog="`rlnet COMMAND --help` lists a command's options.",
    )
    parser.add_argument("--version", action="version", version=f"rlnet {version('rlnet')}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", title="commands")
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    return parser


def _explanation(error: RlnetError) -> str:
    faults = error.faults if isinstance(error, InputError) else ()
    flags = [f"--set {f.field}={f.suggestion:.12g}" for f in faults if f.suggestion is not None]
    return f"{error}\nFor example, add: {' '.join(flags)}" if flags else str(error)


def _fail(message: str, status: int) -> int:
    try:
        print("rlnet:", message.replace("\n", "\n       "), file=sys.stderr)
    except OSError:
        _discard_output()
    return status


def _is_closed_pipe(error: Exception) -> bool:
    """On Windows, a write to a closed pipe fails as an invalid argument."""
    if os.name == "nt" and isinstance(error, OSError) and error.filename is None:
        return error.errno in (errno.EPIPE, errno.EINVAL)
    return isinstance(error, BrokenPipeError)


def _discard_output() -> None:
    """Python flushes both streams as it exits, and would complain of a closed pipe again."""
    for stream in (sys.stdout, sys.stderr):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
