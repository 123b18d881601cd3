"""`rlnet export`."""

from argparse import ArgumentParser, Namespace

from rlnet.cli import shared
from rlnet.errors import InputError
from rlnet.files.disk import path_of, write_file
from rlnet.files.exports import export, write_export
from rlnet.files.stored import load


def add_arguments(parser: ArgumentParser) -> None:
    shared.add_plan_arguments(parser)
    parser.add_argument(
        "--out", type=path_of, required=True, metavar="PLAN",
        help="a folder, or a .csv, .zip, .xlsx or .geojson file",
    )  # fmt: skip
    parser.add_argument(
        "--assignment", action="store_true",
        help="write only the assignment list, a row for each store, to a .csv file",
    )  # fmt: skip
    shared.add_semicolons_argument(parser)


def run(arguments: Namespace) -> None:
    plan = shared.plan_from(arguments, load(arguments.run))
    assert plan is not None
    run = arguments.run.resolve().name.removesuffix(".rlnet")
    if not arguments.assignment:
        write_export(plan, arguments.out, semicolons=arguments.semicolons, run=run)
    elif arguments.out.suffix.lower() == ".csv":
        write_file(arguments.out, export("assignment.csv", plan, semicolons=arguments.semicolons))
    else:
        raise InputError(f"--assignment writes a .csv file, which {arguments.out} is not")
    print(
        f"Wrote {arguments.out}: total cost {plan.total_cost:,.2f}, "
        f"tardiness {plan.tardiness:,.2f} return-hours."
    )
