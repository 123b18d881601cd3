"""`rlnet report`."""

from argparse import ArgumentParser, Namespace

from rlnet import analysis
from rlnet.analysis import words
from rlnet.analysis.designs.today import needs_routing
from rlnet.cli import progress, shared
from rlnet.errors import InputError
from rlnet.files import disk, stored
from rlnet.files.disk import path_of
from rlnet.reports import report


def add_arguments(parser: ArgumentParser) -> None:
    shared.add_plan_arguments(parser, required=False)
    parser.add_argument("--out", type=path_of, required=True, metavar="FILE", help="an .html file")
    parser.add_argument("--title", metavar="TEXT", help="the report's heading")
    parser.epilog = "Unless a plan is named, the report is on the balanced one."


def run(arguments: Namespace) -> None:
    out = arguments.out
    if out.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"--out must name an .html file, not {out}. A browser prints it to PDF")
    front = stored.load(arguments.run)
    plan = shared.plan_from(arguments, front) or analysis.balanced(front)
    if analysis.has_today(front.network) and needs_routing(front.network):
        progress.load_solver(front.network.settings.single_sourcing)
    disk.write_file(out, report(front, plan, title=arguments.title).encode())
    print(
        f"Wrote {out}: total cost {words.number(plan.total_cost)}, "
        f"tardiness {words.number(plan.tardiness)} {words.TARDINESS_UNIT}."
    )
