"""An import that is not yet accepted: the uploaded files, and the planner's choices so far."""

import base64
from operator import itemgetter
from typing import Any, TypedDict

from dash import Patch

from rlnet.files.reading import Choices, Draft, Source
from rlnet.runs import Runs
from rlnet.web.importing import carrying


class Pending(TypedDict):
    """Kept in the browser, so it is JSON. Changes are patches, since one may overtake another."""

    files: dict[str, str]
    """The id of each upload, by its file's name."""
    contents: dict[str, str]
    roles: dict[str, dict[str, str]]
    answers: dict[str, str]
    units: dict[str, str]
    """A word of a column's unit, by its table's name, its role and the aspect: a.csv.rent.Scale."""
    places: dict[str, list[Any]]
    """The latitude, longitude and label that the planner has given a site."""
    country: str | None
    keep: bool
    """Whether to keep the loaded network's parameters and rules."""


def nothing() -> Pending:
    return Pending(
        files={}, contents={}, roles={}, answers={}, units={}, places={}, country=None, keep=True
    )


def adding(data_urls: dict[str, str], pending: Pending, runs: Runs) -> Patch:
    """A mended file takes the place of its namesake, whose columns may have moved."""
    change = Patch()
    for name, data_url in data_urls.items():
        if name.startswith((".", "~$")):  # Hidden and lock files come along with "select all".
            continue
        change["files"][name] = runs.put_upload(base64.b64decode(data_url.partition(",")[2]))
        for part in ("roles", "units"):
            for table in pending[part]:
                if table.startswith(name):
                    del change[part][table]
    return change


def read_pending(pending: Pending, runs: Runs, network_id: str, options: dict[str, Any]) -> Draft:
    """The files as they are read, with what they keep of the loaded network."""
    roles = {
        table: {int(place): role for place, role in given.items()}
        for table, given in pending["roles"].items()
    }
    units: dict[str, str] = {}
    for name, word in filter(itemgetter(1), pending["units"].items()):
        column = name.rpartition(".")[0]
        units[column] = f"{units.get(column, '')} ({word})"
    if country := pending["country"]:
        options = options | {"settings": options.get("settings", {}) | {"country": country}}
    choices = Choices(
        contents=pending["contents"],
        roles=roles,
        units=units,
        answers=pending["answers"],
        places=pending["places"],
        **options,
    )
    sources = [Source(name, runs.upload(upload)) for name, upload in pending["files"].items()]
    found = carrying.drafted(sources, choices, runs.network(network_id), pending["keep"])
    # A choice made for a file that has since been removed is no slip of the planner's.
    found.findings.warnings = [w for w in found.findings.warnings if w.code != "idle_answer"]
    return found
