"""An import that is not yet accepted: the uploaded files, and the planner's choices so far."""

import base64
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
    keep: bool
    """Whether to keep the loaded network's parameters and rules."""


def nothing() -> Pending:
    return {"files": {}, "contents": {}, "roles": {}, "keep": True}


def adding(data_urls: dict[str, str], pending: Pending, runs: Runs) -> Patch:
    """A mended file takes the place of its namesake, whose columns may have moved."""
    change = Patch()
    for name, data_url in data_urls.items():
        if name.startswith((".", "~$")):  # Hidden and lock files come along with "select all".
            continue
        change["files"][name] = runs.put_upload(base64.b64decode(data_url.partition(",")[2]))
        for table in pending["roles"]:
            if table.startswith(name):
                del change["roles"][table]
    return change


def read_pending(pending: Pending, runs: Runs, network_id: str, options: dict[str, Any]) -> Draft:
    """The files as they are read, with what they keep of the loaded network."""
    roles = {
        table: {int(place): role for place, role in given.items()}
        for table, given in pending["roles"].items()
    }
    choices = Choices(contents=pending["contents"], roles=roles, **options)
    sources = [Source(name, runs.upload(upload)) for name, upload in pending["files"].items()]
    return carrying.drafted(sources, choices, runs.network(network_id), pending["keep"])
