"""Form fields made from declarations, and the reading of what was typed into them."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any, TypeVar

import dash_bootstrap_components as dbc
from dash import html, stringify_id

from rlnet.declared import SHARE, Declaration, Declared, broken_rule
from rlnet.errors import Fault, InputError
from rlnet.figures import formats
from rlnet.network import Network
from rlnet.web.widgets import Id

GROUPED_NUMBER = re.compile(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
DECIMAL_COMMA = re.compile(r"-?\d*,\d+")
LONGEST_FRACTION = 9

Checked = TypeVar("Checked", bound=Declared)


def field(declared: Declaration, value: Any, form: str, network: Network | None = None) -> html.Div:
    """A label, a control, a line of help and a place for an error.

    The control's id is {"form": form, "name": name}, and the error's is {"error": form, ...}.
    """
    id = {"form": form, "name": declared.name}
    unit = formats.unit(declared.unit, network)
    unit, value = "%" if unit == SHARE else unit, in_form(declared, value)
    control: Any
    if declared.kind is bool:
        control = dbc.Switch(id=id, value=value)
    elif declared.choices:
        choices = [{"label": c.replace("_", " "), "value": c} for c in declared.choices]
        control = dbc.Select(id=id, options=choices, value=value, size="sm")
    else:
        hint = "none" if declared.default is None else None
        control = text_input(id, value, numeric=declared.kind is not str, placeholder=hint)
    words: list[Any] = [declared.label]
    if declared.symbol:
        letter, _, index = declared.symbol.partition("_")
        words += [", ", html.Var([letter, html.Sub(index)] if index else letter)]
    if unit:
        words.append(html.Small(f" ({unit})"))
    return labelled(words, control, declared.help, error_id(form, declared.name))


def error_id(form: str, name: str) -> dict[str, str]:
    return {"error": form, "name": name}


def labelled(words: Any, control: Any, help: str = "", error: Id | None = None) -> html.Div:
    parts = [html.Label(words, htmlFor=stringify_id(control.id)), control]
    if help:
        parts.append(html.Div(help, className="field-help"))
    if error:
        parts.append(html.Div(id=error, className="field-error", role="alert"))
    return html.Div(parts, className="field")


def text_input(id: Id, value: Any = None, numeric: bool = True, **props: Any) -> dbc.Input:
    """Numbers are typed as text too: a browser's number box reports a slip as an empty box."""
    mode = "decimal" if numeric else None
    return dbc.Input(
        id=id, value=shown(value), size="sm", inputmode=mode, autocomplete="off", **props
    )


def in_form(declared: Declaration, value: Any) -> Any:
    """What a declared value's control holds. A converted rate shows only the digits that fit."""
    if declared.kind is bool:
        return bool(value)
    if declared.unit == SHARE and value is not None:
        return shown(100.0 * value)
    if isinstance(value, float) and abs(value) < 10 and len(shown(value)) > LONGEST_FRACTION:
        return f"{value:.5g}"
    return shown(value)


def shown(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:,.12g}"
    return "" if value is None else str(value)


def typed(value: Any) -> Any:
    """What a control holds, ready for a declaration to check. An empty box is None."""
    if not isinstance(value, str):
        return value
    text = value.strip()
    return text.replace(",", "") if GROUPED_NUMBER.fullmatch(text) else text or None


def by_name(controls: Iterable[Mapping[str, Any]]) -> dict[str, Any]:
    """The values of a form, from its entry in `ctx.inputs_list` or `ctx.states_list`."""
    return {control["id"]["name"]: typed(control.get("value")) for control in controls}


def checked(kind: type[Checked], values: Mapping[str, Any]) -> Checked:
    """From the values of its form, where a share is typed, and refused, in percent."""
    percents = {n: d for n, d in kind.declarations().items() if d.unit == SHARE and n in values}
    try:
        return kind(**{n: _share(v) if n in percents else v for n, v in values.items()})
    except InputError as error:
        raise InputError(
            _out_of_range(percents[f.field], values[f.field]) if f.field in percents else f
            for f in error.faults
        ) from None


def _share(percent: str | None) -> float | None:
    with suppress(ValueError):
        return round(float((percent or "").removesuffix("%")) / 100, 14)
    return None


def _out_of_range(declared: Declaration, text: str | None) -> Fault:
    bounds = declared.bounds
    least = f"from {bounds['ge']:.0%}" if "ge" in bounds else f"above {bounds['gt']:.0%}, up"
    span = f"{least} to {bounds['le']:.0%}"
    return broken_rule(declared.name, f"should be a number {span}", text, "float_parsing")


def complaints(faults: Iterable[Fault]) -> dict[str, str]:
    """What to say beside each field, where its name goes without saying."""
    causes = {fault.field or "": _complaint(fault) for fault in faults}
    return {name: f"{cause[0].upper()}{cause[1:]}." for name, cause in causes.items()}


def _complaint(fault: Fault) -> str:
    if fault.code == "missing_value" or (given := fault.data.get("given", "")) is None:
        return "give a value"
    comma = fault.code == "float_parsing" and DECIMAL_COMMA.fullmatch(str(given))
    cause = f"{fault.data['rule']}, not {given!r}" if "rule" in fault.data else fault.cause
    return cause + ": use a point for decimals" * bool(comma)
