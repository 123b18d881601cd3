"""A network's trips in blocks for the road server, and its answers as lanes."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from rlnet.arguments import checks_kinds
from rlnet.errors import InputError, Note
from rlnet.limits import Limit
from rlnet.network import Network
from rlnet.network.columns import GLOBE
from rlnet.network.settings import KM_PER_MILE
from rlnet.phrases import counted, listing
from rlnet.roads.osrm import Osrm, Table

SIDE = 100
"""Sites on each side of a block. OSRM allows 100 by 100 unless it is told otherwise."""
FAR_KM = 1
"""A site farther than this from its road is reported."""
OFF_THE_MAP_KM = 10
"""Beyond this, OSRM's routes start somewhere else altogether, and are not used."""
TRIPS = Limit(2_000_000, "trips to measure by road", "Use fewer candidates.")


class Block(NamedTuple):
    origins: pd.DataFrame
    destinations: pd.DataFrame

    def ask(self, server: Osrm) -> Table:
        return server.table(self.origins[GLOBE].to_numpy(), self.destinations[GLOBE].to_numpy())


@checks_kinds
def with_roads(
    network: Network, osrm: str, *, on_progress: Callable[[int, int], object] | None = None
) -> Network:
    """The network with lanes of road distance and time, from the OSRM server at the URL `osrm`.

    Figures that its lanes already have are kept. A pair with no route is barred, and sites far
    from any road are named in the `notes`. `on_progress` gets the blocks done, and their number.
    Raises `InputError` if the server fails.
    """
    server, survey, tables = Osrm(osrm), Survey(network), []
    for block in survey.blocks:
        tables.append(block.ask(server))
        if on_progress:
            on_progress(len(tables), len(survey.blocks))
    return survey.network_with(tables)


def notes_on_roads(network: Network) -> list[Note]:
    """What was measured, and then what the planner should look at."""
    return [note for note in network.notes if note.code.partition("_")[0] == "roads"]


class Survey:
    """The trips from stores to candidates and from candidates to plants."""

    def __init__(self, network: Network) -> None:
        if not network.on_globe:
            raise InputError("road distances need sites with latitude and longitude")
        self._network = network
        kinds = (network.stores, network.facilities, network.plants)
        stores, facilities, plants = (sites.dropna(subset="lat") for sites in kinds)
        TRIPS.check((len(stores) + len(plants)) * len(facilities))
        legs = ((stores, facilities), (facilities, plants))
        self.blocks = [Block(*ends) for leg in legs for ends in product(*map(_sides, leg))]
        if not self.blocks:
            raise InputError("no trip has latitude and longitude at both ends")

    def network_with(self, tables: Sequence[Table]) -> Network:
        """`tables` holds the answer to each of `blocks`."""
        answered = list(zip(self.blocks, tables, strict=True))
        gaps = pd.concat([_gaps_km(*each) for each in answered]).groupby(level=0, sort=False).max()
        off = gaps.index[gaps > OFF_THE_MAP_KM]
        roads = pd.concat([self._lanes(*each) for each in answered])
        roads = roads[~roads["from"].isin(off) & ~roads["to"].isin(off)].set_index(["from", "to"])
        if roads.empty:
            raise InputError(
                f"the road server's map does not cover these sites: {_named(gaps[off])} from a road"
            )
        stale = [note for note in self._network.notes if note.code == "estimated_lanes"]
        own = self._network.lanes
        is_estimate = own["to"].isin([note.data["site"] for note in stale]) & (own["allowed"] == "")
        own = own[~is_estimate].set_index(["from", "to"])
        own = own.assign(allowed=own["allowed"].mask(own["allowed"] == ""))
        # The planner knows of a ferry that the map lacks, if they gave the trip a figure.
        is_known = own.reindex(roads.index).notna().any(axis=1)
        is_barred = roads["distance"].isna() & ~is_known
        roads["allowed"] = pd.Series("no", roads.index, dtype=object).where(is_barred)
        order = roads.index.append(own.index.difference(roads.index, sort=False))
        lanes = own.reindex(order).fillna(roads.reindex(order)).reset_index()
        kept = own.reindex(roads.index)[["distance", "hours"]].notna().any(axis=1).sum()
        stale += notes_on_roads(self._network)
        earlier = [note for note in self._network.notes if note not in stale]
        return self._network.replace(lanes=lanes, notes=[*earlier, *_notes(roads, gaps, kept)])

    def _lanes(self, block: Block, table: Table) -> pd.DataFrame:
        """A lane's distance is one way, and its hours are there and back."""
        metres = 1000 * (KM_PER_MILE if self._network.settings.distance_unit == "mi" else 1)
        has_route = np.where(np.isnan(table.metres + table.seconds), np.nan, 1).ravel()
        origins, destinations = (sites["id"].to_numpy() for sites in block)
        return pd.DataFrame(
            {
                "from": origins.repeat(len(destinations)),
                "to": np.tile(destinations, len(origins)),
                "distance": (table.metres.ravel() * has_route / metres).round(4),
                "hours": (2 * table.seconds.ravel() * has_route / 3600).round(6),
            }
        )


def _sides(sites: pd.DataFrame) -> list[pd.DataFrame]:
    return [sites[start : start + SIDE] for start in range(0, len(sites), SIDE)]


def _gaps_km(block: Block, table: Table) -> pd.Series:
    ids = [*block.origins["id"], *block.destinations["id"]]
    return pd.Series(np.concatenate([table.origin_gaps, table.destination_gaps]) / 1000, ids)


def _named(gaps: pd.Series) -> str:
    return listing(f"{site} is {km:,.1f} km" for site, km in gaps.nlargest(len(gaps)).items())


def _notes(roads: pd.DataFrame, gaps: pd.Series, kept: int) -> list[Note]:
    routed = roads["distance"].notna()
    text = f"{counted(routed.sum(), 'trip')} measured by road. Hours are driving time alone."
    if kept:
        text += f" The figures that {counted(kept, 'lane')} had already are kept."
    notes = [Note(text, "roads", trips=int(routed.sum()))]
    if len(barred := roads.index[roads["allowed"] == "no"]):
        pairs = listing((f"{origin} to {destination}" for origin, destination in barred), most=4)
        text = f"Barred {counted(len(barred), 'trip')} with no route: {pairs}."
        is_open = (roads["allowed"] != "no").groupby(level="from", sort=False).any()
        if cut_off := is_open.index[~is_open].tolist():
            text += f" No trip is left from {listing(cut_off)}."
        notes.append(Note(text, "roads_barred", trips=len(barred), cut_off=cut_off))
    for code, chosen, ending in (
        (
            "roads_far",
            gaps.between(FAR_KM, OFF_THE_MAP_KM, "right"),
            "That stretch is not counted.",
        ),
        ("roads_off_map", gaps > OFF_THE_MAP_KM, "Those trips keep their straight-line estimate."),
    ):
        if chosen.any():
            text = f"Far from any road: {_named(gaps[chosen])} from one. {ending}"
            notes.append(Note(text, code, sites=gaps.index[chosen].tolist()))
    return notes
