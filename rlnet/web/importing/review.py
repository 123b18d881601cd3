"""What the import step says of a draft: its totals, its faults and what it still needs."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from dash import html

from rlnet.errors import Fault, InputError
from rlnet.files.reading import Draft
from rlnet.files.reading.summary import sentences
from rlnet.phrases import counted
from rlnet.web import widgets

MOST_LINES = 50
_NOUNS = {"collection": "store", "facility": "candidate", "plant": "plant"}


def obstacles(found: Draft) -> tuple[list[Fault], list[Fault]]:
    """Faults other than bad rows, and the values that the planner must give."""
    try:
        replace(found, skips_bad_rows=True).network()
    except InputError as error:
        asked = [fault for fault in error.faults if fault.suggestion is not None]
        return [fault for fault in error.faults if fault.suggestion is None], asked
    return [], []


def totals(found: Draft) -> list[Any]:
    sites = found.sites
    counts = [counted((sites["kind"] == kind).sum(), noun) for kind, noun in _NOUNS.items()]
    is_open = any(f.code == "decision" or f.field == "unit" for f in found.findings.faults)
    told = ["The figures follow once the questions are answered."] if is_open else sentences(found)
    said = html.Ul([html.Li(sentence) for sentence in told], className="import-reading")
    return [html.P(" · ".join(counts), className="import-size"), said]


def problems(found: Draft, faults: Sequence[Fault]) -> list[html.Div]:
    said = []
    if next_steps := [fault for fault in faults if fault.code == "no_facility"]:
        advice = "Add a list of candidate facilities, or let stores be the candidates."
        said.append(widgets.alert(advice, "info", "No candidates yet"))
    if asked := [fault for fault in faults if fault.code == "decision"]:
        said.append(widgets.alert(_lines(asked), "info", "Please answer, beside the tables"))
    if country := [f for f in faults if f.code == "which_country" and f.data["countries"]]:
        said.append(widgets.alert("Choose it under Places, below.", "info", "Which country?"))
    if wrong := [fault for fault in faults if fault not in [*next_steps, *asked, *country]]:
        said.append(widgets.alert(_lines(wrong), "danger", "To put right"))
    if warnings := [note for note in found.findings.warnings if note.code != "doubtful_place"]:
        said.append(widgets.alert("\n".join(warnings), "warning", "Worth a look"))
    if lost := [fault for fault in found.findings.bad_rows if fault.code == "unplaced"]:
        tone, ending = "danger", "say where under Places, or skip."
        if found.skips_bad_rows:
            tone, ending = "warning", "skipped."
        text = f"{counted(len(lost), 'row')} not placed: {ending}"
        said.append(html.Div(widgets.alert(text, tone), className="bad-rows"))
    if bad := [fault for fault in found.findings.bad_rows if fault.code != "unplaced"]:
        rows = counted(len({(fault.file, fault.line) for fault in bad}), "bad row")
        tone, heading = "danger", f"{rows}: mend the file and add it again, or skip below"
        if found.skips_bad_rows:
            tone, heading = "warning", f"{rows} skipped"
        said.append(html.Div(widgets.alert(_lines(bad), tone, heading), className="bad-rows"))
    return said


def _lines(faults: Sequence[Fault]) -> str:
    """Without the command-line flags that a question names."""
    lines = [Fault.__str__(fault) for fault in faults[:MOST_LINES]]
    rest = len(faults) - len(lines)
    return "\n".join(lines + [f"... and {rest:,} more"] * bool(rest))


def assumptions(found: Draft) -> list[Any]:
    notes = [html.Li(note) for note in found.findings.notes]
    return [html.H3("What was assumed"), html.Ul(notes)] if notes else []
