"""The Plan page's left side: the network, its parameters and rules, and Solve."""

from dash import Dash, html

from rlnet.runs import Runs
from rlnet.solver import Options
from rlnet.web import importing, widgets
from rlnet.web.plan.inputs import (
    actions,
    generator,
    network_panel,
    parameters,
    rule_editor,
    rule_list,
)


def layout(options: Options) -> list[html.Section | html.Div]:
    form = html.Div([network_panel.layout(), parameters.layout(options)], className="scrolls")
    panel = [form, rule_list.layout(), actions.layout()]
    return [
        html.Section(panel, className="panel inputs", **widgets.aria(label="Inputs")),
        html.Div([generator.layout(), importing.layout(), rule_editor.layout()], hidden=True),
    ]


def register(app: Dash, runs: Runs) -> None:
    for part in (network_panel, generator, importing, parameters, rule_list, rule_editor, actions):
        part.register(app, runs)
