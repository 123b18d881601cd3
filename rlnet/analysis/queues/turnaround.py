"""The distribution of turnaround, in bands of hours."""

import math

import numpy as np
import pandas as pd

from rlnet.model import Plan

BANDS = 40


def stated_turnaround(plan: Plan) -> pd.DataFrame:
    """The share of returns in each band, by the model: with an exponential wait, if it allows one.

    A band includes its `to_hours`. One ends at the promise, and the last has no end.
    """
    ends, flows = _band_ends(plan), plan.flows
    spare = ends - flows["cycle_hours"].to_numpy()[:, None]
    wait = plan.network.settings.queue_hours
    within = -np.expm1(-np.maximum(spare, 0) / wait) if wait else spare >= 0
    shares = flows["quantity"].to_numpy() / (flows["quantity"].sum() or 1)
    stated = np.diff(shares @ within, prepend=0)
    return pd.DataFrame({"from_hours": np.append(0, ends[:-1]), "to_hours": ends, "stated": stated})


def _band_ends(plan: Plan) -> np.ndarray:
    """Round steps that reach the longest trip and twice the promise, and then infinity."""
    promise = plan.network.settings.expected_cycle_hours
    reach = max(plan.summary["worst_cycle_hours"].iloc[0], 2 * promise) or 1
    steps = 10 ** np.floor(np.log10(reach / BANDS)) * np.array([1, 2, 5, 10])
    step = steps[np.searchsorted(steps, reach / BANDS)]
    counts = np.arange(1 - math.ceil(promise / step), math.ceil((reach - promise) / step) + 1)
    return np.append(promise + step * counts, np.inf)
