"""`rlnet export`."""

from argparse import ArgumentParser, Namespace

from rlnet.cli import shared
from rlnet.files.disk import path_of
from rlnet.files.exports import write_plan
from rlnet.files.stored import load


def add_arguments(parser: ArgumentParser) -> None:
    shared.add_plan_arguments(parser)
    parser.add_argument(
        "--out", type=path_of, required=True, metavar="PLAN",
        help="a folder, or a .csv, .zip or .xlsx file",
    )  # fmt: skip
    shared.add_semicolons_argument(parser)


def run(arguments: Namespace) -> None:
    plan = shared.plan_from(arguments, load(arguments.run))
    assert plan is not None
    write_plan(plan, arguments.out, semicolons=arguments.semicolons)
    print(
        f"Wrote {arguments.out}: total cost {plan.total_cost:,.2f}, "
        f"tardiness {plan.tardiness:,.2f} return-hours."
    )
