"""Where each demand goes: in one plan, and compactly along a whole front."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

SPLIT = -1
SPLIT_FIELDS = np.dtype([("demand", "<i4"), ("facility", "<i4"), ("share", "<f8")])
NEGLIGIBLE_SHARE = 1e-11


@dataclass(frozen=True, eq=False)
class Flows:
    """Nearly every demand goes whole to one facility, so only the split ones are listed."""

    home: np.ndarray
    """Each demand's facility, or SPLIT."""
    splits: np.ndarray
    """Records of SPLIT_FIELDS."""

    @classmethod
    def of(cls, shares: np.ndarray) -> "Flows":
        """From Y[demand, facility], cleared of an LP solver's dust."""
        shares = np.where(shares > NEGLIGIBLE_SHARE, shares, 0)
        shares /= shares.sum(axis=1, keepdims=True)
        is_split = np.count_nonzero(shares, axis=1) > 1
        demand, facility = np.nonzero(shares * is_split[:, None])
        splits = np.empty(len(demand), SPLIT_FIELDS)
        splits["demand"], splits["facility"] = demand, facility
        splits["share"] = shares[demand, facility]
        return cls(np.where(is_split, SPLIT, shares.argmax(axis=1)).astype(np.int16), splits)

    @classmethod
    def whole(cls, home: np.ndarray) -> "Flows":
        """With no demand split."""
        return cls(home.astype(np.int16), np.empty(0, SPLIT_FIELDS))

    def listed(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The demand, facility and share of every flow."""
        whole = np.flatnonzero(self.home != SPLIT)
        return (
            np.concatenate((whole, self.splits["demand"])),
            np.concatenate((self.home[whole], self.splits["facility"])),
            np.concatenate((np.ones(len(whole)), self.splits["share"])),
        )

    def mixed(self, other: "Flows", mix: float) -> "Flows":
        """The flows that lie `mix` of the way to `other`."""
        if mix == 0:
            return self
        home = np.where(self.home == other.home, self.home, SPLIT).astype(np.int16)
        shares: dict[tuple[int, int], float] = defaultdict(float)
        for flows, weight in ((self, 1 - mix), (other, mix)):
            listed = flows.listed()
            split = home[listed[0]] == SPLIT
            for demand, facility, share in zip(*(c[split].tolist() for c in listed), strict=True):
                shares[demand, facility] += weight * share
        return Flows(home, np.array([(*lane, s) for lane, s in shares.items()], SPLIT_FIELDS))

    def shares(self, facilities: int) -> np.ndarray:
        """Y[demand, facility]."""
        demand, facility, share = self.listed()
        dense = np.zeros((len(self.home), facilities))
        dense[demand, facility] = share
        return dense


@dataclass(frozen=True, eq=False)
class FlowLog:
    """A sequence of `Flows`, each kept as its changes from the one before.

    Neighbours on a front differ little, so thousands of plans fit in a few megabytes, and a stored
    plan never depends on a solver finding it again.
    """

    moved: np.ndarray
    moved_to: np.ndarray
    moves_end: np.ndarray
    splits: np.ndarray
    splits_end: np.ndarray

    @classmethod
    def of(cls, sequence: Sequence[Flows]) -> "FlowLog":
        moved, moved_to = [], []
        before = np.full(len(sequence[0].home), SPLIT - 1)
        for flows in sequence:
            (changed,) = (flows.home != before).nonzero()
            moved.append(changed)
            moved_to.append(flows.home[changed])
            before = flows.home
        return cls(
            moved=np.concatenate(moved).astype(np.int32),
            moved_to=np.concatenate(moved_to),
            moves_end=np.cumsum([len(changed) for changed in moved]),
            splits=np.frombuffer(b"".join(f.splits.tobytes() for f in sequence), SPLIT_FIELDS),
            splits_end=np.cumsum([len(flows.splits) for flows in sequence]),
        )

    def __getitem__(self, index: int) -> Flows:
        home = np.empty(self.moves_end[0], dtype=np.int16)
        end = self.moves_end[index]
        home[self.moved[:end]] = self.moved_to[:end]  # where a demand repeats, the last one wins
        return Flows(home, self._splits(index))

    def __iter__(self) -> Iterator[Flows]:
        home, begin = np.empty(self.moves_end[0], dtype=np.int16), 0
        for index, end in enumerate(self.moves_end):
            home[self.moved[begin:end]] = self.moved_to[begin:end]
            begin = end
            yield Flows(home.copy(), self._splits(index))

    def _splits(self, index: int) -> np.ndarray:
        return self.splits[self.splits_end[index - 1] if index else 0 : self.splits_end[index]]
