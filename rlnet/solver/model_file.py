"""The model as an MPS or LP file, for any solver to check a plan with."""

import math
import re
import tempfile
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from rlnet.errors import InputError
from rlnet.limits import Limit
from rlnet.model import Problem
from rlnet.model.problem import EVERY_PRODUCT
from rlnet.network import Network
from rlnet.solver.feasibility import check_feasible
from rlnet.solver.highs.formulation import Formulation, column_count
from rlnet.solver.platforms import utf8_file_names

FORMATS = ("mps", "lp")
FILE_SIZE = Limit(
    2_000_000, "variables in a model file", "Group nearby stores, or keep fewer candidates."
)
PLAIN_NAME = re.compile(r"[A-Za-z0-9.]{1,40}")
"""Safe in both formats, and free of the underscore that joins the parts of a name."""


def model_bytes(network: Network, format: str, max_tardiness: float | None = None) -> bytes:
    """The program in the network's own units, so that its objective is a plan's `total_cost`."""
    from rlnet.solver.highs import backend

    if format not in FORMATS:
        raise InputError(f"the name of a model file must end in .mps or .lp, not .{format}")
    if max_tardiness is not None and not 0 <= max_tardiness < math.inf:
        raise InputError(f"max_tardiness must be a finite number from 0 up, not {max_tardiness}")
    problem = Problem.of(network)
    FILE_SIZE.check(column_count(problem))
    check_feasible(problem)
    model = Formulation(problem)
    program = model.program
    if max_tardiness is not None:
        program.add_row(
            "max_tardiness", model.shares, model.tardiness[model.shares], upper=max_tardiness
        )
    if problem.constant:
        # A column, since solvers disagree about the sign of a constant in an MPS file.
        program.add_columns("parts_at_every_site", np.array([problem.constant]), lower=1)

    unlimited = {"infinite_cost": math.inf, "infinite_bound": math.inf}
    arrays = program.arrays()
    solver = backend.load(arrays, unlimited | {"large_matrix_value": math.inf})
    labels = _labels(model)
    for number, name in enumerate(_names(program.column_blocks, labels)):
        solver.passColName(number, name)
    for number, name in enumerate(_names(program.row_blocks, labels)):
        solver.passRowName(number, name)
    # A closed site's capacity row has no terms. It always holds, and many readers refuse it.
    empty = np.flatnonzero(np.diff(arrays["start"]) == 0)
    solver.deleteRows(len(empty), empty)
    with tempfile.TemporaryDirectory() as scratch, utf8_file_names():
        path = Path(scratch, f"model.{format}")
        backend.require(solver.writeModel(str(path)), "to write the program")
        return path.read_bytes()


def _labels(model: Formulation) -> dict[str, list[str]]:
    """What tells apart the columns or rows of each block."""
    problem, network = model.problem, model.problem.network
    stores, facilities = _plain(network.stores["id"]), _plain(network.facilities["id"])
    products = _plain(network.product_names)
    demands = [
        stores[i] if k == EVERY_PRODUCT else f"{stores[i]}_{products[k]}"
        for i, k in zip(problem.store, problem.product, strict=True)
    ]
    flows = [
        f"{demands[d]}_{facilities[j]}" for d, j in zip(model.demand, model.facility, strict=True)
    ]
    levels = [f"{facilities[j]}_{n}" for j, n in zip(model.site, model.units, strict=True)]
    by_facility = dict.fromkeys(["open", "one_level", "capacity"], facilities)
    return by_facility | {"share": flows, "only_if_open": flows, "units": levels, "served": demands}


def _names(blocks: list[str], labels: dict[str, list[str]]) -> Iterable[str]:
    for block in blocks:
        yield from (f"{block}_{label}" for label in labels[block]) if block in labels else [block]


def _plain(ids: Iterable[str]) -> list[str]:
    """The ids themselves if a model file can hold them all, or else their places, from 1."""
    ids = list(ids)
    plain = all(PLAIN_NAME.fullmatch(name) for name in ids)
    return ids if plain else [str(place + 1) for place in range(len(ids))]
