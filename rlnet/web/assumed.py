"""The values that stand in for the planner's own, which the screen keeps marked."""

from rlnet.errors import Note
from rlnet.network import Network

UNIT_SIZE = "unit_capacity_hours"


def assumptions(network: Network) -> dict[str, str]:
    """A sentence for each assumed value, by the name of its setting."""
    return network.invented | {n.data["setting"]: n for n in network.notes if n.code == "assumed"}


def with_size_assumed(network: Network) -> Network:
    """Mark the size of a unit as a suggestion. The network drops the mark when the size changes."""
    size = network.settings.unit_capacity_hours
    text = f"Assumed {size:,.10g} hours for the size of a unit."
    note = Note(text, "assumed", setting=UNIT_SIZE, value=size)
    return network.replace(notes=(note, *network.notes))


def other_notes(network: Network) -> tuple[str, ...]:
    """The notes that `assumptions` leaves out."""
    return tuple(note for note in network.notes if note.code != "assumed")
