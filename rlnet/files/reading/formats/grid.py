"""Cells as they stand in a file or a sheet, before anything is known about them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Grid:
    name: str
    """For messages: "stores.csv", or "network.xlsx [Stores]"."""
    title: str
    """The sheet's name, or the file's without its ending."""
    rows: list[list[str]]
    """Trimmed cells. Empty rows are left out."""
    lines: list[int]
    separator: str = ""
    """Empty for a sheet."""
    notes: tuple[str, ...] = ()
    """What to say if the sheet turns out to be used."""
