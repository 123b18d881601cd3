"""The Plan page's left side: the network, its parameters and rules, and Solve."""

from dash import Dash, html

from rlnet.runs import Runs, Study
from rlnet.solver import Options
from rlnet.web import importing, widgets
from rlnet.web.plan import live
from rlnet.web.plan.inputs import (
    actions,
    generator,
    history,
    network_panel,
    parameters,
    rule_editor,
    rule_list,
)


def layout(network_id: str, study: Study | None, options: Options) -> list[html.Section | html.Div]:
    form = [
        network_panel.layout(history.layout(network_id, study)),
        parameters.layout(options, live.layout(study)),
    ]
    panel = [html.Div(form, className="scrolls"), rule_list.layout(), actions.layout()]
    return [
        html.Section(panel, className="panel inputs", **widgets.aria(label="Inputs")),
        html.Div([generator.layout(), importing.layout(), rule_editor.layout()], hidden=True),
    ]


def register(app: Dash, runs: Runs) -> None:
    for part in (network_panel, generator, importing, history, parameters, live):
        part.register(app, runs)
    for part in (rule_list, rule_editor, actions):
        part.register(app, runs)
