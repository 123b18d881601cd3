"""Looking up a site by the id or name that another table gives for it."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from rlnet.files.reading.findings import quoted
from rlnet.files.reading.values.names import loosely
from rlnet.files.reading.values.titles import Legs
from rlnet.network.columns import KINDS
from rlnet.phrases import suggest

_SUGGESTION_BUDGET = 200_000
"""Comparisons of two names, for all the suggestions of one reading."""


def free_prefix(kind: str, ids: pd.Series, taken: pd.Series) -> str:
    """What to put before `ids`, so that none of them is taken."""
    prefix = f"{kind[0].upper()}-"
    while (prefix + ids).isin(taken).any():
        prefix = kind[0].upper() + prefix
    return prefix


class Directory:
    """Sites by the id in their own list; failing that, by a loose id or name that only one has.

    `sites` includes the bad rows, so that a mention of one is not taken for a second mistake.
    """

    def __init__(self, sites: pd.DataFrame) -> None:
        self._sites = sites
        self._budget = _SUGGESTION_BUDGET
        self._hints: dict[str, str] = {}

    def find(self, mentions: Sequence[str], kind: str) -> np.ndarray:
        """The network's id for each mention; "" where no site of the kind fits."""
        sites = self._sites[self._sites["kind"].isin([kind, ""])]
        ids = sites["id"].tolist()
        known = dict(zip([*ids, *sites["listed_id"]], ids * 2, strict=True))
        if unknown := set(mentions) - {*known, "", *self._sites["listed_id"].tolist()}:
            loose = _unique(sites["name"], ids) | _unique(sites["listed_id"], ids)
            known |= {mention: loose.get(loosely(mention), "") for mention in unknown}
        return np.array([known.get(mention, "") for mention in mentions], dtype=object)

    def knows(self, mentions: Sequence[str]) -> np.ndarray:
        return np.any([self.find(mentions, kind) != "" for kind in KINDS], axis=0)

    def count(self, kind: str) -> int:
        return int((self._sites["kind"] == kind).sum())

    def of_rows(self, rows: pd.Index) -> list[str]:
        """The ids of the sites that came from these lines of a list."""
        return self._sites["id"][self._sites.index.isin(rows)].tolist()[: len(rows)]

    def pairs(self, starts: Sequence[str], ends: Sequence[str], legs: Legs) -> list[np.ndarray]:
        """The ids of each lane's two ends, by the first of `legs` that fits; else empty."""
        found = [(self.find(starts, start), self.find(ends, end)) for start, end in legs]
        fits = [(first != "") & (second != "") for first, second in found]
        return [np.select(fits, list(ids), "") for ids in zip(*found, strict=True)]

    def unknown(self, mention: str, what: str = "site") -> str:
        """The cause to give for a mention that fits nothing."""
        if mention not in self._hints and self._budget > 0:
            names = [*self._sites["listed_id"], *filter(None, self._sites["name"])]
            self._budget -= len(names)
            hint = suggest(mention[:100], [name for name in names if name != mention])
            shared = names.count(mention) > 1
            self._hints[mention] = "; several have that name, so use the id" if shared else hint
        return f"there is no {what} {quoted(mention)}{self._hints.get(mention, '')}"


def _unique(names: Iterable[str], ids: list[str]) -> dict[str, str]:
    keys = [loosely(name) for name in names]
    counts = Counter(keys)
    return {key: site for key, site in zip(keys, ids, strict=True) if key and counts[key] == 1}
