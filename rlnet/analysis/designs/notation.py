"""A design as a planner types it."""

import re
from collections.abc import Mapping

import numpy as np

from rlnet import limits
from rlnet.analysis import words
from rlnet.errors import Fault, InputError
from rlnet.model import Plan
from rlnet.network import Network
from rlnet.phrases import suggest

PAPER_ENTRY = re.compile(r"\((.+?),\s*([^,()]+)\)[\s,;]*(?=\(|$)")
TYPED_ENTRY = re.compile(r"\s*(.+?)\s*[=:\t]\s*([^=:\s,;]+(?:,\d+(?=[\s,;]|$))?)\s*(?:[,;\n]|$)")


def units_of(network: Network, design: Mapping[str, float] | str) -> np.ndarray:
    """The units at each candidate. An `InputError` lists every entry that makes no sense."""
    entries = _entries(design) if isinstance(design, str) else design.items()
    return _units(network, [(str(site), str(units)) for site, units in entries])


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
