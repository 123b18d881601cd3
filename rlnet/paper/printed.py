"""The model exactly as section 4 prints it, W included, to be counted and relaxed."""

import numpy as np

from rlnet.model.capacity import units_needed
from rlnet.network import Network
from rlnet.solver.highs import Program


class PrintedModel:
    """Objectives Z1 and Z2 under constraints (2) to (6). It knows no planning rules."""

    def __init__(self, network: Network) -> None:
        settings, b = network.settings, network.unit_hours
        a, t_k = network.returns[:, None, :], network.repair_hours  # as [i, j, k]
        trip = network.store_routes
        c_ij, t_ij = trip.cost[:, :, None], trip.hours[:, :, None]
        c_jh = network.plant_routes.cost[:, None, :]  # as [j, k, h]
        f_j1 = network.facility_values("fixed_cost")[:, None]
        n = np.arange(1, units_needed(network.repair_load / b) + 1)
        parts = settings.parts_per_return * network.returns.sum(axis=0)[:, None]

        self.program = program = Program()
        x = program.add_columns("X", n**settings.alpha * f_j1, integer=True)
        y = program.add_columns("Y", c_ij * a)
        w = program.add_columns("W", c_jh * parts)

        j = np.arange(len(x))[:, None]
        ik = np.arange(a.size).reshape(a.shape)
        jk = np.arange(len(x) * len(t_k)).reshape(len(x), -1, 1)
        program.add_rows("(2)", j.size, (j, x, 1), upper=1)
        program.add_rows("(3)", j.size, (j, x, n * b), (j, y, -a * t_k), lower=0)
        program.add_rows("(4)", ik.size, (ik, y, 1), lower=1, upper=1)
        program.add_rows("(5)", jk.size, (jk, w, 1), lower=1, upper=1)

        self.z1 = program.arrays()["cost"]
        self.z2 = np.zeros(program.columns)
        self.z2[y] = np.maximum(t_k + t_ij - settings.expected_cycle_hours, 0) * a

    @property
    def counts(self) -> tuple[int, int, int]:
        """Binary variables, continuous variables and constraints."""
        binary = int(self.program.arrays()["integer"].sum())
        return binary, self.program.columns - binary, self.program.rows

    def relaxed(self, objective: np.ndarray) -> float:
        """The least value of `z1` or `z2` when X may be fractional."""
        from rlnet.solver.highs import backend

        continuous = np.zeros(self.program.columns, dtype=np.int32)
        solver = backend.load(
            self.program.arrays() | {"cost": objective, "integer": continuous}, {}
        )
        solver.run()
        return float(solver.getObjectiveValue())
