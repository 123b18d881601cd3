"""`rlnet roads`."""

from argparse import ArgumentParser, Namespace

from rlnet.cli import shared
from rlnet.cli.progress import progress_bar, tell
from rlnet.files.disk import path_of
from rlnet.files.writing import check_can_write, write_network
from rlnet.phrases import counted
from rlnet.roads import notes_on_roads, with_roads


def add_arguments(parser: ArgumentParser) -> None:
    shared.add_network_arguments(parser)
    parser.add_argument(
        "--osrm", required=True, metavar="URL",
        help="your OSRM server, such as http://127.0.0.1:5000; it is sent the sites' coordinates",
    )  # fmt: skip
    parser.add_argument(
        "--out", type=path_of, required=True, metavar="NETWORK", help="a folder, a .zip or an .xlsx"
    )
    shared.add_semicolons_argument(parser)


def run(arguments: Namespace) -> None:
    check_can_write(arguments.out)
    network = shared.network_from(arguments)
    with progress_bar(1, "Measuring", unit="block") as bar:

        def show(done: int, blocks: int) -> None:
            bar.total = blocks
            bar.update(done - bar.n)

        network = with_roads(network, arguments.osrm, on_progress=show)
    write_network(network, arguments.out, semicolons=arguments.semicolons)
    for note in notes_on_roads(network):
        tell(f"{'Note' if note.code == 'roads' else 'Warning'}: {note}")
    print(f"Wrote {arguments.out}, with {counted(len(network.lanes), 'lane')}.")
