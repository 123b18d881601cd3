"""`rlnet sweep`."""

from argparse import ArgumentParser, Namespace

import pandas as pd

from rlnet import analysis
from rlnet.analysis import PARAMETERS, Sweep, words
from rlnet.analysis.sensitivity.parameters import parameter_named, read_values
from rlnet.analysis.sensitivity.sweeps import variants
from rlnet.cli import progress, shared
from rlnet.errors import NoPlanError, NoPlanFoundError
from rlnet.files import disk, stored
from rlnet.files.disk import path_of
from rlnet.files.tables import csv_bytes
from rlnet.model import Front

TABLES = ("sweep.csv", "fronts.csv", "safe_sites.csv")


def add_arguments(parser: ArgumentParser) -> None:
    shared.add_network_arguments(parser)
    settings = [name for name, parameter in PARAMETERS.items() if not parameter.scale]
    factors = [name for name in PARAMETERS if name not in settings]
    parser.add_argument(
        "--parameter", required=True, metavar="NAME",
        help=f"{', '.join(settings)}; or as a factor: {', '.join(factors)}",
    )  # fmt: skip
    parser.add_argument(
        "--values", nargs="+", metavar="X", help="without these, five around the network's own"
    )
    parser.add_argument(
        "--out", type=path_of, required=True, metavar="DIR",
        help=f"gets a run for each value, and {', '.join(TABLES)}",
    )  # fmt: skip
    shared.add_solve_arguments(parser)
    shared.add_semicolons_argument(parser)
    parser.epilog = (
        "Here --time-limit is for each value, and its default grows with the network from 5 s."
    )


def run(arguments: Namespace) -> None:
    options, parameter = shared.options_from(arguments), parameter_named(arguments.parameter)
    given = arguments.values and read_values(" ".join(arguments.values))
    network = shared.network_from(arguments)
    values = list(variants(network, parameter.name, given or parameter.suggested(network)))
    folders = {value: arguments.out / f"{parameter.name}-{value:.15g}" for value in values}
    disk.check_writable(arguments.out, TABLES)
    for folder in folders.values():
        stored.check_can_save(folder)
    progress.load_solver(network.settings.single_sourcing)
    with progress.stop_on_interrupt() as should_stop:
        layout = "{desc} {bar} {n} of {total} values{postfix}"
        with progress.progress_bar(len(values), "Sweeping", bar_format=layout) as bar:

            def show(value: float, front: Front) -> None:
                bar.n = values.index(value)
                bar.set_postfix_str(f"{parameter.describe(value)}: {progress.describe(front)}")

            result = analysis.sweep(
                network, parameter.name, values,
                on_progress=None if bar.disable else show, should_stop=should_stop, **options,
            )  # fmt: skip
        for value in values:
            print(f"{parameter.describe(value)}: {_outcome(result, value)}")
        if not result.fronts:
            kinds = {type(error) for error in result.failures.values()}
            certain = kinds == {NoPlanError} and len(result.failures) == len(values)
            raise (NoPlanError if certain else NoPlanFoundError)("no value gave a plan")
        for value, front in result.fronts.items():
            stored.save(front, folders[value])
        disk.write_files(arguments.out, _files(result, arguments.semicolons))
    print(f"Wrote {arguments.out}.")


def _outcome(result: Sweep, value: float) -> str:
    if value not in result.fronts:
        return str(result.failures.get(value, "stopped before its turn."))
    front = result.fronts[value]
    least, most = (words.number(cost) for cost in front.rows["total_cost"][[0, -1]])
    return f"{progress.describe(front)}; cost from {least} to {most}."


def _files(result: Sweep, semicolons: bool) -> dict[str, bytes]:
    fronts = pd.concat(
        {value: front.table for value, front in result.fronts.items()}, names=["value"]
    )
    tables = (
        result.table,
        fronts.reset_index("value"),
        analysis.safe_sites(result.fronts.values()),
    )
    return {
        name: csv_bytes(table, semicolons=semicolons)
        for name, table in zip(TABLES, tables, strict=True)
    }
