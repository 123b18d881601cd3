"""An import that is not yet accepted: the uploaded files, and the planner's choices so far."""

import base64
from pathlib import PurePosixPath
from typing import Any, TypedDict

from dash import Patch

from rlnet.files.reading import Choices, Draft, Source, draft
from rlnet.files.reading.roles.contents import SITE_LISTS
from rlnet.files.writing import network_files
from rlnet.runs import Runs


class Pending(TypedDict):
    """Kept in the browser, so it is JSON. Changes are patches, since one may overtake another."""

    files: dict[str, str]
    """The id of each upload, by its file's name."""
    contents: dict[str, str]
    roles: dict[str, dict[str, str]]


def nothing() -> Pending:
    return {"files": {}, "contents": {}, "roles": {}}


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
    """Products, lanes or settings that come without sites go with the loaded network."""
    roles = {
        table: {int(place): role for place, role in given.items()}
        for table, given in pending["roles"].items()
    }
    choices = Choices(contents=pending["contents"], roles=roles, **options)
    sources = [Source(name, runs.upload(upload)) for name, upload in pending["files"].items()]
    found = draft(sources, choices)
    held = {table.content for table in found.tables}
    held |= {"settings" for name in pending["files"] if name.lower().endswith(".toml")}
    if held & set(SITE_LISTS) or not held & {"products", "lanes", "settings"}:
        return found
    kept = [
        Source(f"loaded network/{name}", data)
        for name, data in network_files(runs.network(network_id)).items()
        if PurePosixPath(name).stem not in held
    ]
    return draft([*sources, *kept], choices)
