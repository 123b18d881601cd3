"""Reading networks from the files that planners save.

`formats` turns bytes into a `Grid` of cells, `tables` finds a `Table` with a header in it, `roles`
says what the table and each column hold, `meaning` reads one table's figures in the network's
units, and `linking` puts the tables together. All use `values`, which reads the text of one cell.
`drafting` runs the steps, and gives a `Draft`, which knows what was assumed and what is wrong.
"""

from collections.abc import Mapping
from os import PathLike
from typing import Any, Literal

from rlnet.errors import InputError
from rlnet.files.reading.choices import Choices
from rlnet.files.reading.drafting import Draft, draft
from rlnet.files.reading.sources import Source
from rlnet.network import Network, Settings

__all__ = ["Choices", "Draft", "Source", "draft", "read"]


def read(
    path: str | PathLike[str] | None = None,
    *,
    collection: str | PathLike[str] | None = None,
    facility: str | PathLike[str] | None = None,
    plant: str | PathLike[str] | None = None,
    settings: Mapping[str, Any] | Settings | None = None,
    columns: Mapping[str, str | int | None] | None = None,
    skip_bad_rows: bool = False,
    candidates: int | Literal["all"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    places: Mapping[str, str | tuple[float, float]] | None = None,
    tables: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    answers: Mapping[str, Any] | None = None,
) -> Network:
    """Read a network from a folder, zip, workbook or list of sites, or from a list for each kind.

    `settings` override the files' own. `columns` gives a field its column, by header or by number
    from 1, or None for no column: `{"returns": "Units 2025", "facility.id": 1}`. `candidates` puts
    a candidate at every store, or at so many of them. `decimal`, `encoding` and `sheet` settle
    what a file leaves open. `places` settles where a site without coordinates is, by its id:
    `{"S1": "Springfield, IL", "S2": (41.88, -87.63)}`.

    `tables` says what a table holds, by its name: `{"Sheet2": "distance"}`. `units` says what a
    field's figures are in: `{"returns": "per month", "hours": "s"}`. `answers` settles any other
    question by its name: `{"working_days": 250, "cost_is_for": "site"}`.

    Raises `InputError` with every fault. What was assumed is in the network's `notes`.
    """
    lists = {None: path, "collection": collection, "facility": facility, "plant": plant}
    if not all(isinstance(file, str | PathLike | None) for file in lists.values()):
        raise InputError("read takes paths; for DataFrames, use rlnet.Network(sites)")
    sources = [Source.at(file, kind) for kind, file in lists.items() if file is not None]
    if not sources:
        raise InputError("give the path of a network, or a list for each kind of site")
    if isinstance(settings, Settings):
        settings = settings.model_dump(exclude_unset=True)
    choices = Choices(
        settings or {}, columns or {}, skip_bad_rows, decimal, encoding, sheet, candidates,
        contents=tables or {}, units=units or {}, answers=answers or {}, places=places or {},
    )  # fmt: skip
    return draft(sources, choices).network()
