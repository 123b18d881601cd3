"""A run as one file: what `rlnet solve` writes, with the dashboard's name and pins beside it."""

import io
import json
import re
import sqlite3
import zipfile
from base64 import b64decode, b64encode
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import PureWindowsPath
from typing import Any, get_args

from rlnet.errors import Fault, InputError
from rlnet.files.archive import SIGNS_OF_DAMAGE
from rlnet.files.stored import RUN_SUFFIX, load_bytes, pack_front, run_bytes
from rlnet.limits import LARGEST_NUMBER
from rlnet.model import Front, Plan
from rlnet.model.front import Reason
from rlnet.runs import limits
from rlnet.runs.records import Run, Summary
from rlnet.runs.store import rows
from rlnet.runs.store.pins import insert_pin, pack_plan, unpack_plan
from rlnet.solver import Options

ABOUT = "dashboard.json"
LONGEST_STEM = 60
STATE_FOR_REASON = {"running": "stopped", "stopped": "stopped"}
"""Any other reason means that the run is done."""

NamedPlans = Sequence[tuple[str, Plan]]


@dataclass(frozen=True)
class Opened:
    name: str
    options: Options
    front: Front
    pins: NamedPlans


def write(run: Run, front: Front | None, pins: NamedPlans) -> tuple[str, bytes]:
    if front is None:
        raise InputError(f"{run.name} has found no plan, so there is nothing to download.")
    about = {
        "name": run.name,
        "options": run.options.model_dump(),
        "pins": [_pin_entry(name, plan) for name, plan in pins],
    }
    stem = re.sub(r"[\W_]+", "-", run.name)[:LONGEST_STEM].strip("-") or "run"
    file = io.BytesIO(run_bytes(front))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as entries:
        entries.writestr(ABOUT, json.dumps(about))
    return stem + RUN_SUFFIX, file.getvalue()


def read(data: bytes, file_name: str) -> Opened:
    limits.UPLOAD.check(len(data))
    front = load_bytes(data, file_name)
    try:
        about, summary = _about(data), Summary.of(front)
        if not 0 <= summary.seconds <= LARGEST_NUMBER or summary.reason not in get_args(Reason):
            raise ValueError("its status makes no sense")
        limits.PINS.check(len(entries := about.get("pins", [])))
        return Opened(
            name=rows.name_or(about.get("name"), PureWindowsPath(file_name).stem.strip() or "Run"),
            options=Options(**about.get("options", _options_of(front))),
            front=front,
            pins=[_named_plan(entry, front) for entry in entries],
        )
    except SIGNS_OF_DAMAGE as error:
        cause = f"this run is damaged ({error})"
        raise InputError([Fault(cause, file_name)]) from error


def insert(db: sqlite3.Connection, study_id: str, opened: Opened, network_id: str) -> str:
    front = opened.front
    run_id = rows.insert_run(
        db, study_id, opened.name, network_id, opened.options,
        state=STATE_FOR_REASON.get(front.status.reason, "done"),
        spent=front.status.seconds,
        version=1,
        summary=json.dumps(asdict(Summary.of(front))),
    )  # fmt: skip
    db.execute("INSERT INTO fronts VALUES (?, ?)", (run_id, pack_front(front)))
    for name, plan in opened.pins:
        insert_pin(db, run_id, network_id, plan, name)
    return run_id


def _about(data: bytes) -> Any:
    with zipfile.ZipFile(io.BytesIO(data)) as entries:
        if ABOUT not in entries.namelist():
            return {}
        limits.UPLOAD.check(entries.getinfo(ABOUT).file_size)
        return json.loads(entries.read(ABOUT))


def _options_of(front: Front) -> dict[str, str]:
    """A file from the command line tells only its method."""
    method = front.status.method
    return {"method": method} if method in Options.declarations()["method"].choices else {}


def _pin_entry(name: str, plan: Plan) -> dict[str, str]:
    return {"name": name, "plan": b64encode(pack_plan(plan)).decode()}


def _named_plan(entry: dict[str, str], front: Front) -> tuple[str, Plan]:
    return rows.clean_name(entry["name"]), unpack_plan(b64decode(entry["plan"]), front.network)
