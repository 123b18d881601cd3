"""`rlnet serve`."""

from argparse import ArgumentParser, Namespace

from rlnet.errors import InputError
from rlnet.runs import StoreError
from rlnet.runs.hosting import Hosting
from rlnet.solver.platforms import check_runtime


def add_arguments(parser: ArgumentParser) -> None:
    for name, setting in Hosting.declarations().items():
        default = f" Default: {setting.default}." if setting.default else ""
        parser.add_argument(f"--{name.replace('_', '-')}", help=setting.help + default)
    parser.add_argument("--no-browser", action="store_true", help="Do not open the browser.")
    parser.epilog = "A variable such as RLNET_DATA_DIR or RLNET_TOKEN stands in for its flag."


def run(arguments: Namespace) -> None:
    given = {name: getattr(arguments, name) for name in Hosting.declarations()}
    hosting = Hosting.from_environment(**given)
    check_runtime()

    from rlnet.web.server import serve

    try:
        serve(hosting, open_browser=not arguments.no_browser)
    except StoreError as error:  # At the start, it is --data-dir that is at fault.
        raise InputError(str(error)) from None
