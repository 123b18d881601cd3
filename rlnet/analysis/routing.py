"""Flows for a design that is given and not chosen: today's, a typed one or a frozen one."""

import re
import threading
from collections.abc import Mapping
from functools import cache

import numpy as np

from rlnet import limits, solver
from rlnet.analysis import words
from rlnet.analysis.growth import design_headroom
from rlnet.errors import Fault, InputError, NoPlanError
from rlnet.model import Front, Plan
from rlnet.network import Network
from rlnet.network.checks import suggest

PAPER_ENTRY = re.compile(r"\((.+?),\s*([^,()]+)\)[\s,;]*(?=\(|$)")
TYPED_ENTRY = re.compile(r"\s*(.+?)\s*[=:\t]\s*([^=:\s,;]+(?:,\d+(?=[\s,;]|$))?)\s*(?:[,;\n]|$)")


def route(network: Network, design: Mapping[str, float] | str) -> Front:
    """The whole curve of one design: `{"F1": 4, "F4": 23}`, "F1 = 4, F4 = 23" or "(F1,4)(F4,23)".

    Facilities go by id or by name. The design may break the bounds on units and on facilities.
    Raises `NoPlanError`, saying where, if it cannot carry the volume.
    """
    entries = _entries(design) if isinstance(design, str) else design.items()
    return route_units(network, _units(network, [(str(a), str(b)) for a, b in entries]))


def written(plan: Plan) -> str:
    """A plan's design as text that `route` reads."""
    names, ids = words.site_names(plan.network), set(plan.network.facilities["id"])
    lines = []
    for site, units in plan.capacity[["facility", "units"]].to_numpy():
        misleads = names[site] in ids or not re.fullmatch(
            r"(?![\s(])[^=:\t\n]+(?<!\s)", names[site]
        )
        lines.append(f"{site if misleads else names[site]} = {units}")
    return "\n".join(lines)


def route_units(network: Network, units: np.ndarray) -> Front:
    room = design_headroom(network, units)
    if not room.fits:
        raise NoPlanError(room.sentence)
    solver.warm_up()
    return solver.route_design(network, units)


def ready_to_route(wait: float = 3.0) -> bool:
    """Whether routing can start at once. If not, the solver goes on loading in the background.

    The first load on a machine compiles for about a minute, which a web request must not wait for.
    """
    loading = _loading()
    loading.join(wait)
    return not loading.is_alive()


@cache
def _loading() -> threading.Thread:
    thread = threading.Thread(target=solver.warm_up, name="load-solver", daemon=True)
    thread.start()
    return thread


def _entries(text: str) -> list[tuple[str, str]]:
    text = text.strip()
    entry = PAPER_ENTRY if text.startswith("(") else TYPED_ENTRY
    entries, position = [], 0
    while position < len(text):
        found = entry.match(text, position)
        if not found:
            raise InputError(
                f"cannot read {text[position:].strip()[:40]!r}: "
                "write each facility with its units, as in F1 = 4, F4 = 23"
            )
        entries.append((found[1].strip(), found[2].strip()))
        position = found.end()
    return entries


def _units(network: Network, entries: list[tuple[str, str]]) -> np.ndarray:
    ids = network.facilities["id"].tolist()
    names = words.site_names(network)
    known = {names[site]: n for n, site in enumerate(ids)} | {site: n for n, site in enumerate(ids)}
    folded = {name.casefold(): n for name, n in known.items()}
    units, seen, faults = np.zeros(len(ids)), set(), []
    for name, given in entries:
        place = known.get(name, folded.get(name.casefold()))
        if place is None:
            faults.append(Fault(f"there is no candidate facility {name!r}{suggest(name, known)}"))
        elif place in seen:
            faults.append(Fault(f"{name} is given twice"))
        elif not re.fullmatch(r"\d+(\.0+)?", given):
            faults.append(Fault(f"{name} needs a whole number of units from 0 up, not {given}"))
        else:
            units[place] = float(given)
        seen.add(place)
    if faults or not units.any():
        raise InputError(faults or "the design opens no facility: give at least one some units")
    limits.UNITS.check(units.max())
    return units.astype(np.int64)
