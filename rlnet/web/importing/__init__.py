"""Bringing a planner's own network in: the import step, and the editor.

Either one changes the store `network-id` only when the planner accepts a valid network.
"""

from dash import Dash, html

from rlnet.runs import Runs
from rlnet.web import widgets
from rlnet.web.importing import editor, keeping, questions, templates, upload
from rlnet.web.places import settling


def buttons() -> list[html.Button]:
    return [widgets.button("Upload", "import-open"), widgets.button("Edit", "edit-open")]


def layout() -> html.Div:
    return html.Div([upload.layout(), editor.layout()])


def register(app: Dash, runs: Runs) -> None:
    for part in (upload, settling, keeping, questions, templates, editor):
        part.register(app, runs)
