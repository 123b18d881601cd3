"""`rlnet solve`."""

import tempfile
from argparse import ArgumentParser, Namespace
from pathlib import Path

from rlnet.cli import progress, shared
from rlnet.errors import InputError
from rlnet.files import stored
from rlnet.files.disk import path_of
from rlnet.model import Front
from rlnet.network import Network
from rlnet.network.columns import KINDS
from rlnet.solver import Options, solve

ENDINGS = {
    "proven": "Proven",
    "converged": "Converged",
    "time_limit": "Out of time",
    "stopped": "Stopped",
}


def add_arguments(parser: ArgumentParser) -> None:
    shared.add_network_arguments(parser)
    parser.add_argument(
        "--out", type=path_of, required=True, metavar="RUN", help="a folder, or a .rlnet file"
    )
    parser.add_argument(
        "--start", type=path_of, metavar="RUN",
        help="begin with an earlier run's designs; without a NETWORK, keep improving that run",
    )  # fmt: skip
    shared.add_solve_arguments(parser)


def run(arguments: Namespace) -> None:
    options = shared.options_from(arguments)
    start = stored.load(arguments.start) if arguments.start else None
    network = _network(arguments, start)
    stored.check_can_save(arguments.out)
    progress.load_solver(network.settings.single_sourcing)
    with progress.stop_on_interrupt() as should_stop:
        with progress.solve_progress(Options(**options).time_limit) as show:
            front = solve(
                network, start=start, on_progress=show, should_stop=should_stop, **options
            )
        _save(front, arguments.out)
    print(_outcome(front))
    print(f"Wrote {arguments.out}.")


def _network(arguments: Namespace, start: Front | None) -> Network:
    if start is None or arguments.network or any(getattr(arguments, kind) for kind in KINDS):
        return shared.network_from(arguments)
    if any(shared.reading_options(arguments).values()):
        raise InputError("the flags for reading files need a NETWORK; a run's own is read already")
    changes = shared.settings_from(arguments)
    return start.network.with_settings(**changes) if changes else start.network


def _save(front: Front, path: Path) -> None:
    """If the folder has filled up or gone since the solve began, save in a temporary one."""
    try:
        stored.save(front, path)
    except InputError as error:
        try:
            refuge = Path(tempfile.mkdtemp(prefix="rlnet-run-"))
            stored.save(front, refuge)
        except (OSError, InputError):
            raise error from None
        raise InputError(f"{error}\nThe run is kept in {refuge} instead.") from error


def _outcome(front: Front) -> str:
    status = front.status
    lines = [f"{ENDINGS[status.reason]} after {status.seconds:,.1f} s: {progress.describe(front)}."]
    if len(front) == 1:
        ends = {"The cheapest plan is also the least late": front.rows[0]}
    else:
        ends = {"Cheapest": front.rows[0], "Fastest": front.rows[-1]}
    for name, row in ends.items():
        lines.append(f"{name}: cost {row['total_cost']:,.2f}, tardiness {row['tardiness']:,.2f}.")
    return "\n".join(lines)
