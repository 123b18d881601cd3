"""`rlnet model`."""

from argparse import ArgumentParser, Namespace

from rlnet.cli import shared
from rlnet.files.disk import path_of


def add_arguments(parser: ArgumentParser) -> None:
    shared.add_network_arguments(parser)
    parser.add_argument(
        "--out", type=path_of, required=True, metavar="FILE", help="an .mps or .lp file"
    )
    parser.add_argument(
        "--max-tardiness", type=float, metavar="T",
        help="the limit in return-hours; without one, the optimum is the cheapest plan of all",
    )  # fmt: skip


def run(arguments: Namespace) -> None:
    from rlnet.paper.model_file import write_model

    write_model(shared.network_from(arguments), arguments.out, arguments.max_tardiness)
    print(f"Wrote {arguments.out}. Its objective is total_cost.")
