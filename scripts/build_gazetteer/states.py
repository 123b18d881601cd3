"""The names and codes of a country's states.

Towns carry only GeoNames' code for their state. Postcodes name the states, and ISO 3166-2 adds
their abbreviations, their other names and the counties or provinces inside them.
"""

import difflib
import re
from collections import defaultdict
from typing import Any

import pandas as pd

from rlnet.places.names import bare_key, key
from scripts.build_gazetteer.towns import namesakes

_OLDER_AMERICAN = """AL=Ala AZ=Ariz AR=Ark CA=Calif CO=Colo CT=Conn DE=Del FL=Fla IL=Ill IN=Ind
    KS=Kan MA=Mass MI=Mich MN=Minn MS=Miss MT=Mont NE=Neb NV=Nev OK=Okla OR=Ore PA=Penn TN=Tenn
    TX=Tex WA=Wash WV=W.Va WI=Wis WY=Wyo"""
_CUSTOMARY = {
    "CA-QC": ["PQ", "Que"],
    "CA-ON": ["Ont"],
    "CA-NT": ["Northwest Territory"],
    "CA-PE": ["PEI"],
    "DE-NW": ["NRW"],
    # ISO lists councils, and addresses name these counties.
    "GB-ENG": """Avon, Bedfordshire, Beds, Berkshire, Berks, Bucks, Cambs, Cheshire, Cleveland,
        Cumbria, Durham, East Yorkshire, Greater London, Greater Manchester, Hants, Herts, Lancs,
        Leics, Lincs, Merseyside, Middlesex, Northamptonshire, Northants, Notts, Oxon,
        South Yorkshire, Staffs, Sussex, Tyne and Wear, West Midlands, West Yorkshire, Wilts, Worcs,
        Yorkshire""".split(","),  # noqa: SIM905
    "GB-SCT": ["Ayrshire", "Lanarkshire", "Lothian", "Perthshire", "Strathclyde"],
    "GB-WLS": ["Clwyd", "Dyfed", "Glamorgan", "Gwent", "Mid Glamorgan", "South Glamorgan"],
    "GB-NIR": ["Antrim", "Armagh", "Down", "Fermanagh", "Londonderry", "Tyrone"],
    "IN-OD": ["Orissa", "OR"],
    "IN-DL": ["NCT of Delhi"],
    "IN-TS": ["TG"],
    "MX-CMX": ["CDMX", "DF", "Distrito Federal"],
    "US-DC": ["Washington DC"],
    **{f"US-{pair[:2]}": [pair[3:]] for pair in _OLDER_AMERICAN.split()},
}


def states(
    towns: pd.DataFrame, postal: dict[str, str], subdivisions: list[dict[str, Any]]
) -> tuple[dict[str, str], dict[str, list[str]]]:
    """The name of each code, and the codes that each key may mean."""
    labels: dict[str, str] = {}
    meant: dict[str, set[str]] = defaultdict(set)
    for name, code in postal.items():
        labels.setdefault(code, name.split(" / ")[0])
        for spelling in _keys([name]):
            meant[spelling].add(code)
    known = {spelling: min(codes) for spelling, codes in meant.items() if len(codes) == 1}
    seats = _seats(towns)
    placed: dict[str, str] = {}
    for entry in sorted(subdivisions, key=lambda entry: "parent" in entry):
        short = entry["code"].partition("-")[2]
        spellings = _keys(entry["names"] + _CUSTOMARY.get(entry["code"], []))
        inside = placed.get(entry.get("parent", ""))
        own = short if short.isalpha() and short in labels else None
        code = inside or own or _by_name(spellings, known)
        if not code and (seat := _by_name(spellings, seats, 1)) not in labels:
            code = seat
        if not code:
            continue
        if not inside and code not in placed.values():
            labels[code] = _plain_name(entry["name"])
        placed[entry["code"]] = code
        for spelling in [*spellings, key(entry["code"]), *[key(short)] * short.isalpha()]:
            meant[spelling].add(code)
    return labels, {spelling: sorted(codes) for spelling, codes in sorted(meant.items())}


def _keys(names: list[str]) -> list[str]:
    """ISO writes "Catalunya [Cataluña]" and "Madrid, Comunidad de"."""
    parts = [part for name in names for part in re.split(r"[\[\]/]", name.partition(", ")[0])]
    found = [spell(part) for part in parts for spell in (key, bare_key)]
    return [spelling for spelling in dict.fromkeys(found) if len(spelling) > 1]


def _plain_name(name: str) -> str:
    return re.split(r" \[|, ", name)[0]


def _by_name(spellings: list[str], codes: dict[str, str], likeness: float = 0.88) -> str | None:
    if same := [codes[spelling] for spelling in spellings if spelling in codes]:
        return same[0]
    near = (difflib.get_close_matches(spelling, codes, 1, likeness) for spelling in spellings)
    return next((codes[found[0]] for found in near if found), None) if likeness < 1 else None


def _seats(towns: pd.DataFrame) -> dict[str, str]:
    """The state of each state's largest towns, since many a state is named for one of them."""
    largest = towns.groupby("state").head(2)
    codes = largest["state"].tolist()
    return {spelling: codes[rows[0]] for spelling, rows in namesakes(largest).items()}
