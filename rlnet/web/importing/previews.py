"""The first rows of each table, under a dropdown for each column's role."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import html, stringify_id

from rlnet.files.reading.roles.column_roles import FIELDS, takes
from rlnet.files.reading.roles.contents import CONTENTS
from rlnet.files.reading.tables.table import Table
from rlnet.network.columns import LOCATED, RETURNS_PREFIX
from rlnet.phrases import counted
from rlnet.web.importing.choosing import unit_controls

ROWS_SHOWN, COLUMNS_SHOWN, TABLES_SHOWN = 4, 150, 30
NO_ROLE = "unused"
SHARED_ROLES = (NO_ROLE, "period_returns")
"""Several columns may have these."""
_WORDS = {
    "lat": "latitude",
    "lon": "longitude",
    "position": "both coordinates",
    "capacity": "capacity, in returns",
    "capacity_hours": "capacity, in hours",
    "unit_capacity_returns": "one unit, in returns",
    "unit_capacity_hours": "one unit, in hours",
    "handling_cost": "cost for each return",
    "period_returns": "returns of a month",
    "must_open": "must be open",
}


def previews(tables: list[Table]) -> list[html.Section]:
    in_use_first = sorted(tables, key=lambda table: table.content == "unused")
    return [_preview(table) for table in in_use_first[:TABLES_SHOWN]]


def _preview(table: Table) -> html.Section:
    head = [
        html.H3(table.name),
        html.Span(counted(len(table), "row"), className="import-count"),
        *_dropdown(table, -1, table.figure or table.content, CONTENTS, f"What {table.name} holds"),
        *(unit_controls(table, table.figure, "the figures") if table.is_matrix else ()),
    ]
    parts = [html.Div(head, className="import-table-head")]
    if table.content != "unused":
        parts.append(html.Div(_first_rows(table), className="import-rows", tabIndex=0))
    return html.Section(parts, className="import-table")


def _first_rows(table: Table) -> html.Table:
    """Columns in use come first, and then those that look as if they should be."""
    filled = [p for p, cells in enumerate(table.columns) if table.headers[p] or any(cells)]
    used = {*table.roles, *table.heeded} if table.roles else set(filled)
    places = sorted(filled, key=lambda p: (p not in used, p not in table.overlooked))[
        :COLUMNS_SHOWN
    ]
    looks = [
        None if p in used else "overlooked" if p in table.overlooked else "spare" for p in places
    ]

    def row(tag: Any, first: Any, cells: list[Any]) -> html.Tr:
        rest = (tag(cell, className=look) for cell, look in zip(cells, looks, strict=True))
        return html.Tr([tag(first, className="spare"), *rest])

    head = [row(html.Th, "Line", [table.label(place) for place in places])]
    if table.content in FIELDS and not table.is_matrix:
        head.append(row(html.Td, "", [_role_dropdown(table, place) for place in places]))
        units = [unit_controls(table, table.roles.get(p, ""), table.label(p)) for p in places]
        head += [
            row(html.Td, "", [html.Div(each, className="import-units") for each in units])
        ] * any(units)
    body = [
        row(html.Td, line, [table.columns[place][n][:60] for place in places])
        for n, line in enumerate(table.lines[:ROWS_SHOWN])
    ]
    return html.Table([html.Thead(head), html.Tbody(body)])


def _role_dropdown(table: Table, place: int) -> list[Any]:
    role = table.roles.get(place, NO_ROLE)
    roles = {NO_ROLE: "not used"}
    roles |= {
        field: _WORDS.get(field, field.replace("_", " "))
        for field in FIELDS[table.content]
        if field not in LOCATED or field == role
    }
    for part, its_place in table.address.items():
        if its_place == place and part != role:  # A town may be its site's name as well.
            roles[role] += f" and {part}"
    own = role if role.startswith(RETURNS_PREFIX) else RETURNS_PREFIX + table.label(place)
    if takes(table.content, own):
        roles[own] = f"returns of {own.removeprefix(RETURNS_PREFIX)}"
    return _dropdown(table, place, role, roles, f"Role of {table.label(place)} in {table.name}")


def _dropdown(table: Table, place: int, value: str, texts: dict[str, str], label: str) -> list[Any]:
    """The id holds the value as drawn, so that a planner's change can be told from a redraw."""
    id = {"import-table": table.name, "place": place, "drawn": value}
    options = [{"label": text, "value": name} for name, text in texts.items()]
    return [
        html.Label(label, htmlFor=stringify_id(id), className="visually-hidden"),
        dbc.Select(id=id, options=options, value=value, size="sm"),
    ]
