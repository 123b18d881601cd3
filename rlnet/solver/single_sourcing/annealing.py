"""Simulated annealing of the stores' homes among some open sites.

A move sends a store to another site, and half the time brings a second store into its place: a
swap, or an ejection chain over three sites. Each site has the units that its load needs. Since that
cost is a staircase, a site may instead run over its last unit for a fine, which rises while it does
so and falls while it does not. So the walk crosses between plans that are packed full.
"""

from typing import NamedTuple

import numpy as np

from rlnet.solver.certify.whole.tables import Tables
from rlnet.solver.compiling import as_int, inner, kernel, part

GUESTS = 30
"""A site is offered this many stores of other sites: those that lose the least by coming."""
STAGES = 120
COOLING = 0.03
"""The last stage's temperature, as a share of the first's."""
FINE_RISE, FINE_FALL = 1.15, 0.93
SHARE_SETTLING = 0.3
"""In the last stages fines only rise, so that all sites come within their units at once."""
EMPTY = 1e-12

SITE = np.dtype(
    [(name, "f8") for name in ("load", "charge", "fine", "least_fine")] + [("units", "i8")]
)
"""`units` hold the `load`, and may be one too many. `charge` is their cost, or less with a fine."""


class Walk(NamedTuple):
    """What one run of the annealing minimises, and for how long."""

    weight: float
    """On all tardiness."""
    limit: float
    weight_beyond: float
    """On the tardiness above `limit`, as well."""
    heat: float
    """The first temperature, as a share of what a typical move costs."""
    sweeps: int
    """The moves tried, for each lane that is offered."""
    seed: int


class Lanes(NamedTuple):
    """The lanes that moves may use, in order of facility."""

    store: np.ndarray
    facility: np.ndarray
    first: np.ndarray
    """[facility]: where its lanes begin."""
    typical_loss: float


@kernel
def anneal(
    tables: Tables,
    start: np.ndarray,
    opened: np.ndarray,
    walk: Walk,
    tardiness: np.ndarray,
    to_beat: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """The cheapest plan met on each step of a front, as its cost and its homes [step, store].

    Step k lies below `tardiness[k]`, and its cost is `to_beat[k]` if no cheaper plan was met.
    """
    home, sites = start.copy(), np.empty(len(opened), SITE)
    lanes = _lanes_near(tables, home, opened, walk.weight + walk.weight_beyond / 2)
    best, homes = to_beat.copy(), np.empty((len(to_beat), len(home)), np.int16)
    temperature = walk.heat * lanes.typical_loss
    _set_up(tables, home, sites, lanes.typical_loss)
    random = np.uint64(2 * walk.seed + 1)
    moves = 1 + walk.sweeps * len(lanes.store) // STAGES if len(lanes.store) else 0
    for stage in range(STAGES):
        cost, late, overfull = _figures(tables, home, sites)
        if not stage and not overfull:
            _record(home, cost, late, tardiness, best, homes)
        for _ in range(moves):
            random, lane = _draw(random, len(lanes.store))
            store, target = lanes.store[lane], lanes.facility[lane]
            source = as_int(home[store])
            if source == target:
                continue
            random, other, third = _partner(random, lanes, home, source, target)
            # `store` goes from source to target, and `other` from third to source.
            load, back = tables.load[store], 0.0
            dearer = tables.cost[target, store] - tables.cost[source, store]
            later = tables.tardiness[target, store] - tables.tardiness[source, store]
            if third != source:
                back = tables.load[other]
                dearer += tables.cost[source, other] - tables.cost[third, other]
                later += tables.tardiness[source, other] - tables.tardiness[third, other]
            swap = third == target
            changes = (
                (source, back - load),
                (target, load - back * swap),
                (third, -back * (not swap)),
            )
            beyond = max(late + later - walk.limit, 0.0) - max(late - walk.limit, 0.0)
            loss = dearer + walk.weight * later + walk.weight_beyond * beyond
            for facility, change in changes:
                if change:
                    site = sites[facility]
                    loss += _charge(tables, facility, site, site.load + change)[0] - site.charge
            if loss > 0:
                random, chance = _draw(random, 2**30)
                if loss > 12 * temperature or chance >= 2**30 * np.exp(-loss / temperature):
                    continue
            home[store] = target
            if third != source:
                home[other] = source
            cost, late = cost + dearer, late + later
            for facility, change in changes:
                added, over = _add_load(tables, facility, sites[facility], change)
                cost, overfull = cost + added, overfull + over
            if not overfull:
                _record(home, cost, late, tardiness, best, homes)
        temperature *= COOLING ** (1 / STAGES)
        _adjust_fines(tables, sites, stage >= STAGES * (1 - SHARE_SETTLING))
    return best, homes


@part
def _lanes_near(tables: Tables, home: np.ndarray, opened: np.ndarray, weight: float) -> Lanes:
    """Each open site's guests, and the way back for every store that is a guest somewhere."""
    facilities, stores = tables.cost.shape
    offered, loss = np.empty((facilities, stores), np.bool_), np.empty(stores)
    guests, rates = np.empty(GUESTS + 1, np.int64), np.empty(GUESTS + 1)
    offered[:], loss[:] = False, np.inf
    own = np.empty(stores)
    for store in range(stores):
        own[store] = tables.cost[home[store], store] + weight * tables.tardiness[home[store], store]
    for facility in range(facilities):
        count = 0
        for store in range(stores if opened[facility] else 0):
            value = tables.cost[facility, store] + weight * tables.tardiness[facility, store]
            if value < np.inf and home[store] != facility:
                rate, place = (value - own[store]) / tables.load[store], count
                while place and rates[place - 1] > rate:
                    guests[place], rates[place] = guests[place - 1], rates[place - 1]
                    place -= 1
                guests[place], rates[place], count = store, rate, min(count + 1, GUESTS)
        for place in range(count):
            store = guests[place]
            offered[facility, store] = offered[home[store], store] = True
            loss[store] = min(loss[store], abs(rates[place]) * tables.load[store])

    first, count = np.empty(facilities + 1, np.int64), 0
    store_of, facility_of = np.empty((2, facilities * GUESTS + stores), np.int64)
    for facility in range(facilities):
        first[facility] = count
        for store in range(stores if opened[facility] else 0):
            if offered[facility, store]:
                store_of[count], facility_of[count], count = store, facility, count + 1
    first[facilities] = count
    # A geometric mean, since planners bar a lane by giving it a huge figure.
    logs, movable = 0.0, 0
    for least in loss:
        if 0 < least < np.inf:
            logs, movable = logs + np.log(least), movable + 1
    return Lanes(store_of[:count], facility_of[:count], first, np.exp(logs / max(movable, 1)))


@inner
def _partner(
    random: np.uint64, lanes: Lanes, home: np.ndarray, source: int, target: int
) -> tuple[np.uint64, int, int]:
    """A store to take the place of one that leaves `source`, and its home; `source` for none."""
    random, tries = _draw(random, 6)
    other, third, first = as_int(0), source, lanes.first[source]
    for _ in range(tries - 1):
        random, place = _draw(random, lanes.first[source + 1] - first)
        if home[lanes.store[first + place]] != source:
            other = lanes.store[first + place]
            third = as_int(home[other])
        if third == target:
            break
    return random, other, third


@inner
def _draw(random: np.uint64, count: int) -> tuple[np.uint64, int]:
    """The next state of Knuth's 64-bit congruential generator, and a number below `count`."""
    random = random * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return random, as_int(random >> np.uint64(33)) * count >> 31


@inner
def _charge(tables: Tables, facility: int, site: np.void, load: float) -> tuple[float, int]:
    """What a load costs at a site, with a fine if that is cheaper, and the units that hold it."""
    fewest, most, units = tables.min_units[facility], tables.max_units[facility], site["units"]
    while units <= most and tables.room[facility, units] + EMPTY < load:
        units += 1
    while units > fewest and tables.room[facility, units - 1] + EMPTY >= load:
        units -= 1
    charge = tables.installation[facility, units]
    if units > max(fewest, 1):
        over = load - tables.room[facility, units - 1]
        charge = min(charge, tables.installation[facility, units - 1] + site["fine"] * over)
    return charge, units


@inner
def _add_load(tables: Tables, facility: int, site: np.void, change: float) -> tuple[float, int]:
    """Returns the change in installation cost, and in the count of sites above `max_units`."""
    before, most = site["units"], tables.max_units[facility]
    site["load"] += change
    site["charge"], site["units"] = _charge(tables, facility, site, site["load"])
    after, costs = site["units"], tables.installation[facility]
    return costs[min(after, most)] - costs[min(before, most)], (after > most) - (before > most)


@inner
def _set_up(tables: Tables, home: np.ndarray, sites: np.ndarray, typical_loss: float) -> None:
    """A fine starts at the cost of the site's last unit, so that no site runs far over."""
    total = 0.0
    for facility, site in enumerate(sites):
        site.load, site.fine, site.units = 0.0, np.inf, tables.min_units[facility]
    for store, facility in enumerate(home):
        sites[facility].load += tables.load[store]
        total += tables.load[store]
    for facility, site in enumerate(sites):
        _add_load(tables, facility, site, 0.0)
        units = max(min(site.units, tables.max_units[facility]), 2)
        added = tables.installation[facility, units] - tables.installation[facility, units - 1]
        room = tables.room[facility, units] - tables.room[facility, units - 1]
        by_moves = typical_loss * len(home) / total
        site.least_fine = max(added / room if 0 < added / room < np.inf else 0.0, by_moves / 10)
        site.fine = max(site.least_fine, by_moves)
        _add_load(tables, facility, site, 0.0)


@inner
def _adjust_fines(tables: Tables, sites: np.ndarray, settling: bool) -> None:
    for facility, site in enumerate(sites):
        if site.charge < tables.installation[facility, site.units]:
            site.fine *= FINE_RISE
        elif not settling:
            site.fine = max(site.fine * FINE_FALL, site.least_fine)
        _add_load(tables, facility, site, 0.0)


@inner
def _figures(tables: Tables, home: np.ndarray, sites: np.ndarray) -> tuple[float, float, int]:
    """Cost, tardiness and the count of sites above `max_units`, free of any drift."""
    cost, late, overfull = tables.constant, 0.0, 0
    for store, facility in enumerate(home):
        cost, late = cost + tables.cost[facility, store], late + tables.tardiness[facility, store]
    for facility, site in enumerate(sites):
        cost += tables.installation[facility, min(site.units, tables.max_units[facility])]
        overfull += site.units > tables.max_units[facility]
    return cost, late, overfull


@inner
def _record(
    home: np.ndarray,
    cost: float,
    late: float,
    tardiness: np.ndarray,
    best: np.ndarray,
    homes: np.ndarray,
) -> None:
    step, beyond = 0, len(tardiness)
    while step < beyond:
        middle = (step + beyond) // 2
        step, beyond = (middle + 1, beyond) if tardiness[middle] <= late else (step, middle)
    if cost < best[step]:
        best[step] = cost
        for store, facility in enumerate(home):
            homes[step, store] = facility
