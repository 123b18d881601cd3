"""The import step's choices that concern all files."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import html

from rlnet.web import fields

CONTROLS = ("import-skip", "import-stores", "import-count", "import-decimal", "import-encoding")
AT_FIRST = (False, "none", "20", "auto", "auto")
_STORES = {"none": "No", "some": "Some, by volume", "all": "All of them"}
_DECIMALS = {"auto": "As found", "point": "Point: 1,200.5", "comma": "Comma: 1.200,5"}
_ENCODINGS = {
    "auto": "As found",
    "utf-8": "UTF-8",
    "cp1252": "Western (Windows)",
    "mac_roman": "Western (Mac)",
    "cp850": "Western (DOS)",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1254": "Turkish",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1257": "Baltic",
    "gb18030": "Chinese (GBK)",
    "cp950": "Chinese (Big5)",
    "cp932": "Japanese (Shift-JIS)",
    "cp949": "Korean",
}


def layout() -> html.Div:
    _, stores, count, decimal, encoding = zip(CONTROLS, AT_FIRST, strict=True)
    how_many = fields.labelled("How many", fields.text_input(*count, debounce=400))
    return html.Div(
        [
            fields.labelled("Stores as candidates", _select(*stores, _STORES)),
            html.Div(how_many, id="import-count-row", hidden=True),
            fields.labelled("Decimal mark", _select(*decimal, _DECIMALS)),
            fields.labelled("Text encoding", _select(*encoding, _ENCODINGS)),
        ],
        className="import-options",
    )


def skipping() -> html.Div:
    """Shown beneath the bad rows, while there are any."""
    switch = dbc.Switch(id=CONTROLS[0], label="Skip bad rows", value=AT_FIRST[0])
    return html.Div(switch, className="import-skipping")


def _select(id: str, value: Any, texts: dict[str, str]) -> dbc.Select:
    options = [{"label": text, "value": name} for name, text in texts.items()]
    return dbc.Select(id=id, options=options, value=value, size="sm")


def chosen(skip: bool, stores: str, count: str, decimal: str, encoding: str) -> dict[str, Any]:
    """The values of `CONTROLS`, as fields of `Choices`."""
    return {
        "skip_bad_rows": bool(skip),
        "candidates": {"all": "all", "some": fields.typed(count) or "0"}.get(stores),
        "decimal": None if decimal == "auto" else decimal,
        "encoding": None if encoding == "auto" else encoding,
    }
