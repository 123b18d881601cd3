"""The names that a map writes beside its facilities."""

import textwrap
from collections.abc import Sequence

import numpy as np

from rlnet.figures import formats, style
from rlnet.figures.ground import markers

MOST_NAMES, MOST_LETTERS = 60, 24
PANEL_PIXELS = np.array([470, 290])
"""The room that the sites span on a laptop. A larger map only leaves the names more."""
MARGIN_PIXELS = 15
"""What the map has to spare around them, which a name may use."""
LETTER_PIXELS, LINE_PIXELS = 6.2, 13
SIDES = {
    "bottom center": (0, -1), "top center": (0, 1),
    "middle right": (1, 0), "middle left": (-1, 0),
    "bottom right": (1, -1), "top right": (1, 1),
    "bottom left": (-1, -1), "top left": (-1, 1),
}  # fmt: skip
HALO = ", ".join(f"{x}px {y}px 1.5px white" for x in (-1, 1) for y in (-1, 1))


def name_trace(
    names: Sequence[str], places: np.ndarray, sizes: np.ndarray, colours: Sequence[str],
    every_place: np.ndarray,
) -> style.Trace:  # fmt: skip
    """Names for markers of these sizes, the most important first, each on its freest side.

    The sides are chosen here so that a saved picture has them. `assets/map_labels.js` hides
    the names that still collide at the map's real size.
    """
    (placed,) = np.isfinite(places).all(axis=1).nonzero()
    named = placed[:MOST_NAMES]
    texts = [_shortened(names[n]) for n in named]
    sides = []
    if len(named):
        low, high = np.nanmin(every_place, axis=0), np.nanmax(every_place, axis=0)
        scale = 1 / (((high - low) / PANEL_PIXELS).max() or 1)
        sides = _free_sides((places[placed] - (low + high) / 2) * scale, sizes[placed] / 2, texts)
    return markers(places[named]) | {
        "name": "Names",
        "uid": "names",
        "mode": "markers+text",
        "marker": {"size": sizes[named].tolist(), "opacity": 0},
        "text": [formats.escape(text) for text in texts],
        "textposition": sides or "top center",
        "textfont": {"color": [colours[n] for n in named], "weight": 600, "shadow": HALO},
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _shortened(name: str) -> str:
    if len(name) <= MOST_LETTERS:
        return name
    return textwrap.wrap(name, MOST_LETTERS - 1)[0] + "…" if name.strip() else ""


def _free_sides(centres: np.ndarray, radii: np.ndarray, texts: list[str]) -> list[str]:
    """For each text in turn, the side where it covers least of the markers and earlier texts."""
    directions = np.array(list(SIDES.values()))
    taken, halves = centres, np.column_stack((radii, radii))
    sides = []
    for centre, radius, text in zip(centres, radii, texts, strict=False):
        half = np.array([LETTER_PIXELS * len(text), LINE_PIXELS]) / 2
        spots = centre + directions * (radius + 1 + half)
        overlap = (half + halves - abs(spots[:, None] - taken)).clip(0, 2 * half).prod(axis=2)
        outside = (abs(spots) + half - PANEL_PIXELS / 2 - MARGIN_PIXELS).clip(0) @ (2 * half[::-1])
        best = int(np.argmin(overlap.sum(axis=1) + outside))
        sides.append(list(SIDES)[best])
        taken, halves = np.vstack((taken, spots[best])), np.vstack((halves, half))
    return sides
