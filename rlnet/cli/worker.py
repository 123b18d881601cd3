"""`rlnet worker`."""

from argparse import ArgumentParser, Namespace

from rlnet.errors import InputError
from rlnet.runs.hosting import Hosting
from rlnet.runs.workers.remote import work_for


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--broker", help="The server's Redis URL. Default: RLNET_BROKER.")
    parser.add_argument(
        "--threads", type=int, help="For each solve. Default: every core that the worker may use."
    )


def run(arguments: Namespace) -> None:
    broker = Hosting.from_environment(broker=arguments.broker).broker
    if not broker:
        raise InputError(
            "a worker needs the broker's URL: give --broker or set RLNET_BROKER. "
            "A server without a broker starts its own workers"
        )
    if arguments.threads is not None and arguments.threads < 1:
        raise InputError(f"--threads must be 1 or more, not {arguments.threads}")
    work_for(broker, arguments.threads)
