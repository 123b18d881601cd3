"""`rlnet generate`."""

from argparse import ArgumentParser, Namespace

from rlnet.cli import shared
from rlnet.files.disk import path_of
from rlnet.files.writing import write_network
from rlnet.network.generator import EXAMPLES, Recipe, generate


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--example", type=int, choices=EXAMPLES, default=1,
        help="take the counts and the side from this example of the paper",
    )  # fmt: skip
    parser.add_argument(
        "--out",
        type=path_of,
        required=True,
        metavar="DIR",
        help="a folder, a .zip or an .xlsx",
    )
    shared.add_semicolons_argument(parser)
    shared.add_declared(parser, Recipe, "changes to the example (defaults are those of example 1)")


def run(arguments: Namespace) -> None:
    network = generate(arguments.example, **shared.declared_from(arguments, Recipe))
    write_network(network, arguments.out, semicolons=arguments.semicolons)
    print(
        f"Wrote {arguments.out}. Stores: {len(network.stores):,}, candidates: "
        f"{len(network.facilities):,}, plants: {len(network.plants):,}."
    )
