"""What is said of an address that is in doubt."""

from rlnet.phrases import listing
from rlnet.places import gazetteer
from rlnet.places.addresses import Address
from rlnet.places.matching import Doubt, Placement

_SENTENCES: dict[Doubt, str] = {
    "town_disagrees": "the postcode {postcode} is not in {town}; it is placed by the postcode",
    "state_disagrees": "the postcode {postcode} is not in {state}; it is placed by the postcode",
    "postcode_unknown": "the postcode {postcode} is not known; it is placed at {spot}",
    "part_unknown": "{rest} is no known state, and is passed over; it is placed at {spot}",
    "abroad": "{address} is not in the country of the others; it is placed at {spot}",
    "several_towns": "there are several towns called {town}",
    "not_in_state": "there is no {town} in {state}",
    "unknown": "{address} is not a known town or postcode in {country}",
    "country_unknown": "the country of {address} is not known",
    "no_address": "there is no position, and no address",
}


def country(code: str) -> str:
    return gazetteer.countries()[code]["name"]


def doubt(address: Address, placement: Placement) -> str:
    """Why an address is not placed, or why its place may be wrong. Choices are left out."""
    parts, spot = placement.parts, placement.spot
    if not placement.doubt:
        how = "as you said" if placement.method == "planner" else "the largest of its name"
        return f"it is placed at {spot.label}, {how}" if spot and spot.label else f"placed {how}"
    return _SENTENCES[placement.doubt].format(
        **{name: repr(text[:80]) for name, text in parts._asdict().items()},
        rest=repr((parts.unread or parts.state)[:80]),
        address=repr(str(address)[:120]),
        spot=spot and spot.label,
        country=placement.country and country(placement.country),
    )


def choices(placement: Placement) -> str:
    """The end of a sentence that lists where else it may be, each with its coordinates."""
    spots = [f"{spot.label} ({spot.lat:g},{spot.lon:g})" for spot in placement.choices]
    return f"; it may be {listing(spots, most=len(spots))}" if spots else ""
