"""Small parts that the Compare and Sensitivity pages share. Their looks are in `deciding.css`."""

from collections.abc import Container, Iterable, Mapping, Sequence
from typing import Any

import dash_bootstrap_components as dbc
from dash import Dash, Input, Output, State, dcc, html

from rlnet.runs import Runs
from rlnet.web import widgets

COMPILING = "Preparing the solver. The first time, this can take a minute."


def nothing_solved(purpose: str) -> html.Div:
    link = dcc.Link("Go to the Plan page", href="/", className="btn btn-sm btn-primary")
    return invitation("Nothing is solved yet", f"Solve a network first. {purpose}", link)


def invitation(heading: str, text: str, *actions: Any) -> html.Div:
    return html.Div([html.H2(heading), html.P(text), html.Div(actions)], className="invitation")


def run_choices(runs: Runs, also: Container[str] = ()) -> list[dict[str, str]]:
    """The runs with a front, or about to have one, newest first; of a sweep's only `also`."""
    return [
        {"label": run.name, "value": run.id}
        for run in runs.list()
        if (run.version or run.active) and (not run.sweep_id or run.id in also)
    ]


def run_select(id: str, choices: list[dict[str, str]], value: str | None = None) -> dbc.Select:
    return dbc.Select(id=id, options=choices, value=value, size="sm")


def register_run_select(app: Dash, id: str) -> None:
    """Unless the page has named a run, start with the one last shown on the Plan page."""
    app.clientside_callback(
        """(choices, value, last) =>
            value ?? (choices.find((run) => run.value === last?.run) ?? choices[0])?.value""",
        Output(id, "value"),
        Input(id, "options"),
        State(id, "value"),
        State("chosen-plan", "data"),
    )


def switch(id: str, labels: Mapping[str, str], **props: Any) -> dbc.RadioItems:
    """Buttons of which one is chosen, at first the first."""
    return dbc.RadioItems(
        id=id,
        options=[{"label": label, "value": value} for value, label in labels.items()],
        value=next(iter(labels)),
        className="switch",
        inputClassName="btn-check",
        labelClassName="btn btn-sm",
        **props,
    )


def table(
    label: str, headings: Sequence[Any], rows: Iterable[Sequence[Any]], look: str = ""
) -> html.Div:
    """A short table of figures. The first cell names its row; a `Th` or `Td` stays as it is."""
    head = html.Thead(
        html.Tr([h if isinstance(h, html.Th) else html.Th(h, scope="col") for h in headings])
    )
    body = [
        html.Tr(
            [
                html.Th(name, scope="row"),
                *(cell if isinstance(cell, html.Td) else html.Td(cell) for cell in cells),
            ]
        )
        for name, *cells in rows
    ]
    return html.Div(
        html.Table([head, html.Tbody(body)]),
        className=f"figures {look}",
        role="group",
        tabIndex=0,
        **widgets.aria(label=label),
    )


def with_unit(label: str, unit: str) -> list[Any]:
    return [label, html.Small(f" ({unit})")] if unit else [label]


def remarks(sentences: Iterable[str]) -> html.Div:
    return html.Div([html.P(sentence) for sentence in sentences if sentence], className="remarks")
