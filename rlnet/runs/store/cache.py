"""Unpacked networks and fronts, kept within a budget of memory."""

import threading
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

from cachetools import LRUCache

from rlnet.model import Front
from rlnet.network import Network

BUDGET_BYTES = 200_000_000
MOST_ENTRIES = 48

Item = TypeVar("Item", Network, Front)


class Cache(Generic[Item]):
    """Keeps one version of each item, and always has room for the two last used."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._entries: LRUCache[Hashable, tuple[int, Item]] = LRUCache(
            BUDGET_BYTES, getsizeof=lambda entry: _weight(entry[1])
        )

    def get(self, key: Hashable, load: Callable[[], Item], version: int = 0) -> Item:
        """The item as of `version` or later."""
        with self._lock:
            held = self._entries.get(key)
        if held and held[0] >= version:
            return held[1]
        item = load()
        with self._lock:
            self._entries[key] = (version, item)
        return item


def _weight(item: Network | Front) -> int:
    if isinstance(item, Network):
        size = 20 * item.store_routes.cost.size
    else:
        log = item.flow_log
        size = _weight(item.network) + 300 * len(item) + 6 * len(log.moved) + log.splits.nbytes
    return min(max(size, BUDGET_BYTES // MOST_ENTRIES), BUDGET_BYTES // 2)
