"""A country's towns with their other names, and the villages that only its postcodes name."""

import re
import unicodedata
from collections import defaultdict

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from rlnet.places.globe import km_between, on_sphere
from rlnet.places.names import key

SAME_TOWN_KM = 30
MOST_VILLAGES = 30_000
"""A country with more names than this lists streets or post offices, which would not fit."""
_SCRIPTS = {
    **dict.fromkeys(("ru", "uk", "be", "bg", "sr", "mk", "kk", "ky", "mn", "tg"), ("CYRILLIC",)),
    **dict.fromkeys(("ar", "fa", "ur"), ("ARABIC",)),
    **{"ja": ("CJK",), "zh": ("CJK",), "ko": ("HANGUL",), "el": ("GREEK",), "he": ("HEBREW",)},
    **{"th": ("THAI",), "hi": ("DEVANAGARI",), "ka": ("GEORGIAN",), "hy": ("ARMENIAN",)},
}
_QUALIFIER = re.compile(
    r" \(.*|[ -](am|an der|im|in|ob der|bei|upon|on|sur|en|aan den?|de la|de los|del|nad)[ -].*"
)
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "å": "aa", "ø": "oe"})


def other_keys(name: str, others: list[str], population: int, languages: str) -> list[str]:
    """Names in Latin letters or in the country's own script, and the name as people shorten it."""
    spoken = [language.split("-")[0] for language in languages.split(",")[:2]]
    scripts = tuple(script for language in spoken for script in _SCRIPTS.get(language, ()))

    def is_wanted(other: str) -> bool:
        first = next((letter for letter in other if letter.isalpha()), "")
        script = unicodedata.name(first, "") if first else ""
        if not script.startswith("LATIN"):
            return script.startswith(scripts)
        # In lower case it is a machine's transliteration, and in capitals an airport's code.
        return not other.islower() and (not other.isupper() or population > 1_000_000)

    names = [*filter(is_wanted, others), name.lower().translate(_UMLAUTS), *name.split("/")]
    names.append(_QUALIFIER.sub("", name))
    return sorted({key(other) for other in names} - {key(name), ""})


def namesakes(towns: pd.DataFrame) -> dict[str, list[int]]:
    found = defaultdict(list)
    for row, (name, others) in enumerate(zip(towns["name"], towns["others"], strict=True)):
        for spelling in (key(name), *others):
            found[spelling].append(row)
    return found


def namesake_near(places: pd.DataFrame, towns: pd.DataFrame, km: float) -> np.ndarray:
    """For each place, the row of the largest town of its name within `km`, or -1."""
    rows, spots = namesakes(towns), towns[["lat", "lon"]].to_numpy().tolist()
    return np.array(
        [
            next((r for r in rows.get(key(name), ()) if km_between(spot, spots[r]) < km), -1)
            for name, *spot in places[["name", "lat", "lon"]].itertuples(index=False)
        ],
        dtype=int,
    )


def state_codes(postcodes: pd.DataFrame, towns: pd.DataFrame) -> dict[str, str]:
    """The towns' code for each state that postcodes name: that of most of their nearest towns."""
    tree = KDTree(on_sphere(towns["lat"], towns["lon"]))
    nearest = tree.query(on_sphere(postcodes["lat"], postcodes["lon"]))[1]
    codes = pd.Series(towns["state"].to_numpy()[nearest], index=postcodes.index)
    named = postcodes["state"] != ""
    votes = codes[named].groupby(postcodes["state"][named])
    return {str(state): each.mode().iloc[0] for state, each in votes}


def villages(postcodes: pd.DataFrame, towns: pd.DataFrame) -> pd.DataFrame:
    """Postal places that are no town. Grade 0 marks firms and military post, among others."""
    places = postcodes[(postcodes["grade"] > 0) & postcodes["name"].str.fullmatch(r"[^\d(]+")]
    if places["name"].nunique() > MOST_VILLAGES:
        places = places[:0]
    places = places[namesake_near(places, towns, SAME_TOWN_KM) < 0]
    kept: dict[str, list[tuple[float, float]]] = defaultdict(list)
    is_new = []
    for name, lat, lon in places[["name", "lat", "lon"]].itertuples(index=False):
        earlier = kept[key(name)]
        is_new.append(all(km_between((lat, lon), spot) > SAME_TOWN_KM for spot in earlier))
        if is_new[-1]:
            earlier.append((lat, lon))
    places = places[np.array(is_new, dtype=bool)]
    names = [name.title() if name.isupper() else name for name in places["name"]]
    return places.assign(name=names, population=0, others=[[]] * len(places))
