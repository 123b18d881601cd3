"""The values that stand in for the planner's own, which the screen keeps marked."""

from collections.abc import Iterable

from rlnet.analysis import words
from rlnet.errors import Note
from rlnet.network import Network, Settings
from rlnet.web.relevance import matters

UNIT_SIZE = "unit_capacity_hours"
USUAL = (
    "expected_cycle_hours",
    "alpha",
    "parts_per_return",
    "cost_per_distance",
    "hours_per_distance",
    "parts_cost_per_distance",
)
"""The settings that have a default, though it is no more than a guess at the planner's figure."""


def assumptions(network: Network) -> dict[str, str]:
    """A sentence for each assumed value, by the name of its setting."""
    return network.invented | marked(network)


def new_sites(network: Network) -> list[str]:
    """A sentence for each added candidate whose costs are still assumed."""
    return [note for note in network.notes if note.code == "assumed_site"]


def marked(network: Network) -> dict[str, str]:
    """Those of the assumptions that last until the planner sets or accepts the setting."""
    return {n.data["setting"]: n for n in network.notes if n.code == "assumed"}


def with_assumed(network: Network, names: Iterable[str]) -> Network:
    """Mark settings as suggestions. The network drops a mark when its setting changes."""
    new = [_note(network, n) for n in names if matters(n, network) and n not in marked(network)]
    return network.replace(notes=(*new, *network.notes)) if new else network


def at_defaults(network: Network) -> list[str]:
    """Those of `USUAL` that have their default value."""
    unit = network.settings.distance_unit
    defaults = Settings(distance_unit=unit).with_rates(network.on_roads)
    return [name for name in USUAL if getattr(network.settings, name) == getattr(defaults, name)]


def with_size_assumed(network: Network) -> Network:
    return with_assumed(network, [UNIT_SIZE])


def without_marks(network: Network, names: Iterable[str]) -> Network:
    accepted = [note for name, note in marked(network).items() if name in set(names)]
    return network.replace(notes=[note for note in network.notes if note not in accepted])


def other_notes(network: Network) -> tuple[str, ...]:
    """The notes that `assumptions` leaves out."""
    return tuple(note for note in network.notes if note.code not in ("assumed", "assumed_site"))


def _note(network: Network, name: str) -> Note:
    declared, value = Settings.declarations()[name], getattr(network.settings, name)
    unit = "hours" if name == UNIT_SIZE else words.unit(declared.unit, network)
    amount = f"{value:,.10g}" if value >= 1 else f"{value:.4g}"
    text = f"Assumed {amount} {unit}".rstrip() + f" for the {declared.label.lower()}."
    return Note(text, "assumed", setting=name, value=value)
