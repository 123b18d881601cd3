"""`rlnet simulate`."""

from argparse import ArgumentParser, Namespace

from rlnet import analysis
from rlnet.cli import shared
from rlnet.files.stored import load


def add_arguments(parser: ArgumentParser) -> None:
    shared.add_plan_arguments(parser, required=False)
    parser.epilog = "Unless a plan is chosen, it is the balanced one."
    parser.add_argument(
        "--periods", type=int, metavar="N",
        help="how many periods to play. Default: 4 to 50, for about a million returns",
    )  # fmt: skip
    parser.add_argument(
        "--seed", type=int, default=0, metavar="N", help="the same seed gives the same result"
    )
    parser.add_argument(
        "--table", choices=("summary", "facilities", "turnaround"), default="summary",
        help="what to print: one row, each facility's wait, or the distribution of turnaround",
    )  # fmt: skip


def run(arguments: Namespace) -> None:
    front = load(arguments.run)
    plan = shared.plan_from(arguments, front) or analysis.balanced(front)
    simulation = analysis.simulate(plan, arguments.periods, seed=arguments.seed)
    shared.print_table(getattr(simulation, arguments.table))
