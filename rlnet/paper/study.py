"""Section 6 of the paper, done again on fresh draws."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import pandas as pd

from rlnet.analysis import sweep
from rlnet.analysis.sensitivity.parameters import PARAMETERS
from rlnet.declared import Declared, declare
from rlnet.errors import NoPlanFoundError
from rlnet.files.tables import csv_bytes
from rlnet.limits import SOLVE_SECONDS
from rlnet.model import Front
from rlnet.network import Network, generate
from rlnet.network.generator import EXAMPLES
from rlnet.paper import conclusions, tables
from rlnet.paper.pages import fronts_page
from rlnet.solver import solve

TABLES = {3: tables.table_3, 4: tables.table_4, 5: tables.table_5, 6: tables.table_6}
FRONT_FIGURES = {1: 4, 2: 5, 3: 6}
SWEEP_FIGURES = {"installation_cost": 7, "transport_time": 8, "expected_cycle_hours": 9}
VARIANT_GAP = 0.05
"""The sweeps and the conclusions take many solves, and need their plans more than their proof.
A loose gap ends each one soon, and at the same point on any machine."""

File = tuple[str, bytes]


class StudyOptions(Declared):
    seed: int = declare(
        0, "Seed", "Draws the networks of the tables and figures.", group="study", ge=0
    )
    seeds: int = declare(
        5, "Draws", "How many of each example the conclusions are tested on.",
        group="study", ge=1, le=1_000,
    )  # fmt: skip
    time_limit: float = declare(
        60.0, "Time limit", "For each solve.",
        group="study", unit="seconds", gt=0, le=SOLVE_SECONDS,
    )  # fmt: skip


@dataclass(frozen=True)
class Study:
    """`on_step` hears of each of the `steps` as it begins. `small` shrinks the examples."""

    examples: Sequence[int]
    options: StudyOptions
    small: bool = False
    on_step: Callable[[str], None] = lambda _: None

    @property
    def steps(self) -> int:
        return len(self.examples) * (len(tables.METHODS) + self.options.seeds) + len(SWEEP_FIGURES)

    @property
    def file_names(self) -> list[str]:
        figures = [*(FRONT_FIGURES[number] for number in self.examples), *SWEEP_FIGURES.values()]
        names = [f"table-{number}.csv" for number in TABLES] + ["conclusions.csv"]
        return names + [f"figure-{n}.{kind}" for n in figures for kind in ("html", "csv")]

    def files(self) -> Iterator[File]:
        """Each file as soon as it is ready; a table comes again whenever it has grown."""
        yield from self._fronts()
        yield from self._sweeps()
        yield from self._conclusions()

    def _fronts(self) -> Iterator[File]:
        solved = []
        for number in self.examples:
            network, fronts = self._draw(number, self.options.seed), {}
            for method in tables.METHODS:
                self.on_step(f"example {number} by {method}")
                with suppress(NoPlanFoundError):  # Table 6 says so
                    fronts[method] = solve(
                        network, method=method, time_limit=self.options.time_limit
                    )
            solved.append(tables.Example(number, network, fronts))
            title = f"The front of example {number}, by each method"
            yield from _figure(FRONT_FIGURES[number], title, list(fronts.items()))
            yield from ((f"table-{n}.csv", csv_bytes(make(solved))) for n, make in TABLES.items())

    def _sweeps(self) -> Iterator[File]:
        number = self.examples[0]
        network = self._draw(number, self.options.seed)
        for name, figure in SWEEP_FIGURES.items():
            parameter = PARAMETERS[name]
            self.on_step(f"sweep of {name}")
            swept = sweep(network, name, **self._variant_options)
            fronts = [(parameter.describe(value), front) for value, front in swept.fronts.items()]
            title = f"The front of example {number} as the {parameter.label.lower()} varies"
            yield from _figure(figure, title, fronts, ordered=True)

    def _conclusions(self) -> Iterator[File]:
        def solve_variant(network: Network, start: Front | None) -> Front:
            return solve(network, start=start, **self._variant_options)

        rows = []
        for number in self.examples:
            for seed in range(self.options.seed, self.options.seed + self.options.seeds):
                self.on_step(f"conclusions on example {number}, seed {seed}")
                found = conclusions.findings(self._draw(number, seed), solve_variant)
                rows += [{"example": number, "seed": seed} | finding for finding in found]
                yield "conclusions.csv", csv_bytes(pd.DataFrame(rows))

    @property
    def _variant_options(self) -> dict[str, Any]:
        return {"gap": VARIANT_GAP, "time_limit": self.options.time_limit}

    def _draw(self, number: int, seed: int) -> Network:
        """With parts costed by the printed formula, so that Z1 is the paper's."""
        full = EXAMPLES[number]
        shrunk = {"stores": full["stores"] // 4, "facilities": full["facilities"] // 4 + 1}
        network = generate(number, seed=seed, **(shrunk if self.small else {}))
        return network.with_settings(parts_cost="every_site")


def _figure(
    number: int, title: str, fronts: list[tuple[str, Front]], ordered: bool = False
) -> Iterator[File]:
    """A figure, and the table of its points."""
    yield f"figure-{number}.html", fronts_page(f"Figure {number}. {title}", fronts, ordered)
    points = [front.table.assign(front=label) for label, front in fronts]
    columns = ["front", "design", "total_cost", "tardiness", "facilities", "units", "arrangement"]
    table = pd.concat(points)[columns] if points else pd.DataFrame(columns=columns)
    yield f"figure-{number}.csv", csv_bytes(table)
