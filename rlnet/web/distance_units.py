"""Changing a network from km to miles, or back."""

from rlnet.network import Network, Settings
from rlnet.network.settings import KM_PER_MILE
from rlnet.web import assumed

PER_DISTANCE = [n for n, each in Settings.declarations().items() if "per {distance}" in each.unit]


def in_unit(network: Network, unit: str) -> Network:
    """The same network in km or in miles: its rates and its lanes' distances are converted."""
    if unit == network.settings.distance_unit:
        return network
    factor = KM_PER_MILE if unit == "mi" else 1 / KM_PER_MILE
    given = network.settings.model_dump(include=set(PER_DISTANCE), exclude_none=True)
    rates = {name: float(f"{rate * factor:.14g}") for name, rate in given.items()}
    converted = network.replace(
        settings=network.settings.changed(distance_unit=unit, **rates),
        lanes=network.lanes.assign(distance=network.lanes["distance"] / factor),
    )
    return assumed.with_assumed(converted, assumed.marked(network))
