"""What to call a network, and a run that the planner has not named."""

from typing import Any

from rlnet.analysis import words
from rlnet.analysis.inputs import edits, options_in_words
from rlnet.errors import Note
from rlnet.network import Network
from rlnet.phrases import counted
from rlnet.solver import Options

MOST_CHANGES_NAMED = 2
MOST_CHANGES_LISTED = 8
PASSING = "Live: "


def with_source(network: Network, sentence: str, name: str, **more: Any) -> Network:
    """The network with a note of where it came from, which names it through every later change."""
    others = (note for note in network.notes if note.code != "source")
    return network.replace(notes=(Note(sentence, "source", name=name, **more), *others))


def source_of(network: Network) -> dict[str, Any]:
    """The data of that note. Empty for a network that came by script."""
    return next((note.data for note in network.notes if note.code == "source"), {})


def name_of(network: Network) -> str:
    return source_of(network).get("name") or by_size(len(network.stores), len(network.facilities))


def by_size(stores: int, candidates: int) -> str:
    return f"{counted(stores, 'store')}, {counted(candidates, 'candidate')}"


def numbered(number: int, topic: str) -> str:
    return f"Run {number}: {topic}"


def by_change(before: tuple[Network, Options], after: tuple[Network, Options]) -> tuple[str, str]:
    """How a run's inputs differ from those of the run before: for its name, and at length."""
    if not mostly_same_sites(before[0], after[0]):
        return name_of(after[0]), "Another network"
    old, new = options_in_words(before[1]), options_in_words(after[1])
    options = [f"{label} {value}" for label, value in new.items() if value != old[label]]
    changes = [*edits(before[0], after[0]), *options] or ["Solved again"]
    new_file = source_of(after[0]).get("name") not in (None, source_of(before[0]).get("name"))
    topic = name_of(after[0]) if new_file else words.some(changes, MOST_CHANGES_NAMED)
    more = [f"{len(changes) - MOST_CHANGES_LISTED:,} more"] * (len(changes) > MOST_CHANGES_LISTED)
    return topic, " · ".join([*changes[:MOST_CHANGES_LISTED], *more])


def mostly_same_sites(one: Network, other: Network) -> bool:
    """Whether the one is a change of the other, rather than another network altogether."""
    first, second = (each.sites[["id", "x", "y", "lat", "lon"]] for each in (one, other))
    return 2 * len(first.merge(second)) > max(len(first), len(second))


def same_inputs(one: Network, other: Network) -> bool:
    """Whether they differ in nothing but their notes, so that each has the plans of the other."""
    return one is other or (
        dict(one.settings) == dict(other.settings)
        and one.sites.equals(other.sites)
        and one.lanes.equals(other.lanes)
        and one.repair_hours.tolist() == other.repair_hours.tolist()
    )
