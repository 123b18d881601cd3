"""Numbers, sites and lists as they stand in an explanation."""

import math
from collections.abc import Iterable

import numpy as np
import pandas as pd

from rlnet.phrases import listing

MOST_CHANGES_SHOWN = 20


def rounded_up(value: float) -> float:
    """To hundredths, or to three digits if that is finer. Never down: it must still be enough."""
    decimals = max(2, 2 - math.floor(math.log10(value)))
    nearest = round(float(value), decimals)
    return nearest if nearest >= value else round(nearest + 10**-decimals, decimals)


def typed(value: float) -> str:
    """A value as the planner would type it."""
    return f"{value:.15g}"


def labels_of(sites: pd.DataFrame) -> np.ndarray:
    """Each site by the id that files use, with the name that people know: F3 "Dallas"."""
    ids, names = sites["id"], sites["name"]
    return ids.mask((names != "") & (names != ids), ids + ' "' + names + '"').to_numpy()


def changes(items: Iterable[str]) -> str:
    return listing(items, MOST_CHANGES_SHOWN)
