"""The arguments that several commands take, what they stand for, and how a table is printed."""

import os
import stat
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import pandas as pd

from rlnet.cli.progress import tell
from rlnet.declared import Declaration, Declared
from rlnet.errors import Fault, InputError, Note
from rlnet.files.disk import path_of
from rlnet.files.tables import csv_bytes
from rlnet.model import Front, Plan
from rlnet.network import Network
from rlnet.network.columns import KINDS
from rlnet.solver import Options


def add_declared(parser: ArgumentParser, declared: type[Declared], title: str) -> None:
    """A flag for each declaration. Values stay text, for the declaration to read and check."""
    group = parser.add_argument_group(title)
    for name, declaration in declared.declarations().items():
        group.add_argument(
            f"--{name.replace('_', '-')}",
            metavar="|".join(declaration.choices) or ("N" if declaration.kind is int else "X"),
            help=_help(declaration),
        )


def declared_from(arguments: Namespace, declared: type[Declared]) -> dict[str, Any]:
    """The declared values that were given, checked."""
    values = {name: getattr(arguments, name) for name in declared.model_fields}
    given = {name: value for name, value in values.items() if value is not None}
    return declared(**given).model_dump(exclude_unset=True)


def add_network_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "network", nargs="?", type=path_of, metavar="NETWORK",
        help="a folder, zip, workbook or list of sites",
    )  # fmt: skip
    lists = parser.add_argument_group("in place of NETWORK")
    for kind in KINDS:
        lists.add_argument(f"--{kind}", type=path_of, metavar="FILE", help=f"the {kind} sites")
    add_reading_arguments(parser)


def add_reading_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--set", action="append", default=[], metavar="NAME=VALUE", dest="settings",
        help="change a setting, such as alpha=0.7; may be repeated",
    )  # fmt: skip
    group = parser.add_argument_group("how to read the files")
    group.add_argument(
        "--column", action="append", default=[], metavar="FIELD=HEADER_OR_NUMBER",
        help="give a field its column, such as returns=Qty or facility.id=1; may be repeated",
    )  # fmt: skip
    group.add_argument(
        "--place", action="append", default=[], metavar="ID=PLACE",
        help='say where a site is, such as S1=39.8,-89.6 or "S1=Springfield, IL"; may be repeated',
    )  # fmt: skip
    for flag, form, text in (
        ("table", "NAME=CONTENT", "say what a table holds, such as Sheet2=distance or Old=unused"),
        ("unit", "FIELD=UNIT", "say what a field is in, such as returns=month or fixed_cost=k€"),
        ("answer", "NAME=VALUE", "settle a question, such as working_days=250 or cost_is_for=site"),
    ):
        group.add_argument(
            f"--{flag}", action="append", default=[], metavar=form, help=f"{text}; may be repeated"
        )
    group.add_argument("--skip-bad-rows", action="store_true", help="leave bad rows out")
    group.add_argument(
        "--candidates", metavar="all|COUNT",
        help="put a candidate facility at every store, or at so many, spread by volume",
    )  # fmt: skip
    group.add_argument(
        "--decimal",
        choices=("point", "comma"),
        help="the decimal mark, where 1,200 could be either",
    )
    group.add_argument("--encoding", metavar="NAME", help="the encoding of text, such as cp1250")
    group.add_argument("--sheet", metavar="NAME", help="the sheet that holds the sites")


def reading_options(arguments: Namespace) -> dict[str, Any]:
    """The keywords for `rlnet.read`."""
    names = ("skip_bad_rows", "candidates", "decimal", "encoding", "sheet")
    flags = ("column", "place", "table", "unit", "answer")
    chosen = {f"{flag}s": pairs(f"--{flag}", getattr(arguments, flag)) for flag in flags}
    return {name: getattr(arguments, name) for name in names} | chosen


def network_from(arguments: Namespace) -> Network:
    """Read the network, and say what was assumed about it."""
    from rlnet.files.reading import read  # `export` and `generate` read nothing

    lists = {kind: getattr(arguments, kind) for kind in KINDS}
    if arguments.network is None and not any(lists.values()):
        raise InputError("give a NETWORK, or --collection FILE and --facility FILE")
    choices = lists | reading_options(arguments)
    network = read(arguments.network, settings=settings_from(arguments), **choices)
    for note in dict.fromkeys([*network.notes, *network.invented.values()]):
        tell(f"Note: {with_flags(note)}")
    return network


def with_flags(note: str) -> str:
    """A note, with how to have it otherwise on the command line."""
    flags = note.data.get("flags") if isinstance(note, Note) else None
    return f"{note} ({flags})" if flags else note


def settings_from(arguments: Namespace) -> dict[str, str | None]:
    """`--set`. An empty value lifts a setting that the file gives."""
    return {name: value or None for name, value in pairs("--set", arguments.settings).items()}


def pairs(flag: str, words: Iterable[str]) -> dict[str, str]:
    """The NAME=VALUE words of a flag that may be repeated."""
    parts = [word.partition("=") for word in words]
    if wrong := [name for name, sign, _ in parts if not sign]:
        raise InputError(Fault(f"{flag} takes NAME=VALUE, not {word!r}") for word in wrong)
    return {name.strip(): value.strip() for name, _, value in parts}


def add_solve_arguments(parser: ArgumentParser) -> None:
    add_declared(parser, Options, "how to solve")


def options_from(arguments: Namespace) -> dict[str, Any]:
    """The keywords for `rlnet.solve`."""
    return declared_from(arguments, Options)


def add_plan_arguments(parser: ArgumentParser, *, required: bool = True) -> None:
    parser.add_argument("run", type=path_of, metavar="RUN", help="a run's folder or .rlnet file")
    choice = parser.add_argument_group("which plan").add_mutually_exclusive_group(required=required)
    choice.add_argument("--solution", type=int, metavar="N", help="this row of front.csv")
    choice.add_argument(
        "--max-tardiness", type=float, metavar="T", help="the cheapest within T return-hours"
    )
    choice.add_argument("--max-cost", type=float, metavar="C", help="the least tardy within C")


def plan_from(arguments: Namespace, front: Front) -> Plan | None:
    """The plan asked for, if any was."""
    if arguments.solution is not None:
        return front.plan(arguments.solution)
    if arguments.max_tardiness is not None:
        return front.cheapest(arguments.max_tardiness)
    return None if arguments.max_cost is None else front.fastest(arguments.max_cost)


def add_semicolons_argument(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--semicolons", action="store_true", help="write CSV with semicolons and decimal commas"
    )


def print_table(table: pd.DataFrame) -> None:
    """As CSV in UTF-8, whatever the terminal's encoding. In a file, Excel needs a mark for that."""
    text = csv_bytes(table).decode("utf-8-sig").replace("\r\n", "\n")
    sys.stdout.flush()
    sys.stdout.buffer.write(
        text.encode("utf-8-sig" if _starts_a_file() and not text.isascii() else "utf-8")
    )
    sys.stdout.buffer.flush()


def _starts_a_file() -> bool:
    with suppress(OSError, ValueError):
        output = os.fstat(sys.stdout.fileno())
        return stat.S_ISREG(output.st_mode) and output.st_size == 0
    return False


def _help(declaration: Declaration) -> str:
    label = ", ".join(filter(None, [declaration.label, declaration.unit]))
    default = "" if declaration.default is None else f" Default: {declaration.default}."
    return f"{label}. {declaration.help}{default}".replace("%", "%%")
