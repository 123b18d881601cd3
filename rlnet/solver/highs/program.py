"""A linear or mixed-integer program, built a block of columns or rows at a time."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

Term = tuple[ArrayLike, ArrayLike, ArrayLike]
"""Rows (counted within their block), columns and coefficients, broadcast together."""


class Program:
    """Minimise cost @ x, with bounds on x and on each row of A @ x."""

    def __init__(self) -> None:
        self.columns = self.rows = 0
        self.column_blocks: list[str] = []
        self.row_blocks: list[str] = []
        self._columns: list[Any] = [np.empty((4, 0))]
        self._rows: list[Any] = [np.empty((2, 0))]
        self._entries: list[Any] = [np.empty((3, 0))]

    def add_columns(
        self,
        name: str,
        cost: np.ndarray,
        lower: ArrayLike = 0.0,
        upper: ArrayLike = 1.0,
        *,
        integer: bool = False,
    ) -> np.ndarray:
        """A column for each cost. Returns their numbers, in the shape of `cost`."""
        self._columns.append(_side_by_side(cost, lower, upper, integer))
        self.column_blocks.append(name)
        self.columns += cost.size
        return np.arange(self.columns - cost.size, self.columns).reshape(cost.shape)

    def add_rows(
        self,
        name: str,
        count: int,
        *terms: Term,
        lower: ArrayLike = -np.inf,
        upper: ArrayLike = np.inf,
    ) -> np.ndarray:
        """`count` rows, each the sum of its terms. Returns their numbers."""
        for row, column, value in terms:
            entries = _side_by_side(np.add(row, self.rows), column, value)
            self._entries.append(entries[:, entries[2] != 0])
        self._rows.append(_side_by_side(np.broadcast_to(lower, count), upper))
        self.row_blocks.append(name)
        self.rows += count
        return np.arange(self.rows - count, self.rows)

    def add_row(self, name: str, columns: ArrayLike, values: ArrayLike, **bounds: float) -> int:
        return int(self.add_rows(name, 1, (0, columns, values), **bounds)[0])

    def copy(self) -> "Program":
        """A program that can grow without changing this one."""
        other = Program()
        vars(other).update(
            {k: v.copy() if isinstance(v, list) else v for k, v in vars(self).items()}
        )
        return other

    def arrays(self) -> dict[str, np.ndarray]:
        """What `backend.load` takes: plain arrays, with the matrix by rows."""
        cost, lower, upper, integer = np.hstack(self._columns)
        row_lower, row_upper = np.hstack(self._rows)
        entries = np.hstack(self._entries)
        row, column, value = entries[:, np.argsort(entries[0], kind="stable")]
        return {
            "cost": cost,
            "lower": lower,
            "upper": upper,
            "row_lower": row_lower,
            "row_upper": row_upper,
            "start": np.searchsorted(row, np.arange(self.rows + 1)).astype(np.int32),
            "column": column.astype(np.int32),
            "value": np.ascontiguousarray(value),
            "integer": integer.astype(np.int32),
        }


def _side_by_side(*arrays: ArrayLike) -> np.ndarray:
    return np.array([array.ravel() for array in np.broadcast_arrays(*arrays)], dtype=float)
