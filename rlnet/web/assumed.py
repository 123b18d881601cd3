"""The values that stand in for the planner's own, which the screen keeps marked."""

from rlnet.network import Network

UNIT_SIZE = "unit_capacity_hours"


def assumptions(network: Network) -> dict[str, str]:
    """A sentence for each, by its setting."""
    size = _size_note(network)
    return network.invented | ({UNIT_SIZE: size} if size in network.notes else {})


def with_size_assumed(network: Network) -> Network:
    """A unit's size is an ordinary setting, so only a note can say that it was a suggestion."""
    return network.replace(notes=(_size_note(network), *network.notes))


def other_notes(network: Network) -> tuple[str, ...]:
    """The notes but the one on the size of a unit."""
    return tuple(note for note in network.notes if note != _size_note(network))


def _size_note(network: Network) -> str:
    return f"Assumed {network.unit_hours:,.10g} hours for the size of a unit."
