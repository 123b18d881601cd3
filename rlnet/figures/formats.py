"""Names as figures must carry them, beside the number formats that sentences use too."""

import html
import math
import textwrap

import numpy as np
import pandas as pd

from rlnet.analysis.words import (
    LOOSE_GAP,
    MISSING,
    TARDINESS_UNIT,
    cost_unit,
    gap,
    money,
    number,
    percent,
    promise,
    proven,
    ratio,
    unit,
)

__all__ = [
    "LOOSE_GAP",
    "MISSING",
    "TARDINESS_UNIT",
    "cost_unit",
    "escape",
    "gap",
    "hover_lines",
    "money",
    "number",
    "percent",
    "promise",
    "proven",
    "ratio",
    "site_headings",
    "site_labels",
    "unit",
    "whole_percent",
]


def whole_percent(share: float) -> str:
    """Rounded down, so that a share just short of a threshold does not seem to reach it."""
    return f"{math.floor(100 * share + 1e-7)}%"


def site_labels(sites: pd.DataFrame) -> list[str]:
    """Each site's name with its id, or the id alone."""
    return [
        f"{name} ({id_})" if name and name != id_ else id_
        for id_, name in zip(sites["id"].tolist(), sites["name"].tolist(), strict=True)
    ]


def site_headings(sites: pd.DataFrame) -> np.ndarray:
    """The first line of each site's hover label."""
    return np.array([f"<b>{hover_lines(label)}</b>" for label in site_labels(sites)], dtype=object)


def escape(text: object) -> str:
    """Plotly reads every label as markup, so each name from a file passes through here."""
    return html.escape(str(text), quote=False).replace("%{", "%&#123;")


def hover_lines(text: str, width: int = 48) -> str:
    """Escaped text, broken so that a hover label stays inside its figure."""
    if len(text) <= width:
        return escape(text)
    return "<br>".join(map(escape, textwrap.wrap(text, width, max_lines=3, placeholder=" …")))
