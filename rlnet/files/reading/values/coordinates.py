"""One cell's latitude, longitude or both, however they are written."""

import re
import unicodedata
from dataclasses import dataclass

_NUMBER = r"\d+(?:[.,]\d+)?"
_SIDE = "NSEWO"
"""O is Ost, which is east, or Ouest and Oeste, which are west."""
_ANGLE = re.compile(
    rf"(?P<before>[{_SIDE}])? ?(?P<sign>[-+])? ?(?P<degrees>{_NUMBER}(?:E-\d+)?|\.\d+) ?[°D:]?"
    rf"(?: ?(?<=[°D: ])(?P<minutes>{_NUMBER}) ?['M:]?"
    rf"(?: ?(?<=['M: ])(?P<seconds>{_NUMBER}) ?\"?)?)?"
    rf" ?(?P<after>[{_SIDE}])?"
)
_PACKED = re.compile(
    r"(?<![\d.,])(\d\d(?=\d\d(?:\d\d)?[NS])|\d{3}(?=\d\d(?:\d\d)?[EW]))(\d\d)(\d\d)?"
)
"""5331N 00956E, as lists of ports and airfields have it."""
_DASHED = re.compile(r"(\d{1,3})-(\d\d?)-([\d.]+ ?[NSEW])")
_KEYED = re.compile(
    r"\b(LAT|LON|LNG)(?:ITUDE|GITUDE|G)?['\" ]*[:=]['\" ]*(-?\d+(?:\.\d+)?)"
    r"(?=['\" ]*(?:[,;})](?!\d)|L|$))"
)
"""As in lat: 52.5. Only a bare decimal, so that a side or minutes are never cut off."""
_SIGNED = r"[-+]?\d+(?:\.\d+)?(?:E[-+]?\d+)?"
_WKT = re.compile(
    rf"(?:SRID=\d+;)?(?:MULTI)?POINT ?Z?M? ?\(+ ?({_SIGNED}),? ({_SIGNED})(?: {_SIGNED})* ?\)+"
)
_USUAL_PAIR = re.compile(r"\(?(-?\d+\.\d+)°? ?([NS]?), ?(-?\d+\.\d+)°? ?([EW]?)\)?")
"""A short cut for the commonest notation."""
_GEOJSON = re.compile(rf"(?:COORDINATES\W+|^C\()({_SIGNED}), ?({_SIGNED})")
_LAST_BRACKETS = re.compile(r"[(\[]([^()\[\]]+)[)\]]$")
_CUTS = [
    re.compile(cut)
    for cut in (" ?[;/|] ?", ", ", " ?,", " ", rf"(?<=[{_SIDE}]) ?", rf" ?(?=[{_SIDE}])")
]
_MARKS = str.maketrans(
    {"º": "°", "˚": "°", "′": "'", "’": "'", "‘": "'", "´": "'", "″": '"', "”": '"', "“": '"'}
    | {"−": "-", "–": "-"}
)
_WORDS = re.compile(r"(N)OR(?:TH|DE?|TE)|(S)(?:OUTH|UD|UR)|(E)(?:AST|STE?)|(W)EST")
_LONGEST = 300


@dataclass(frozen=True, slots=True)
class Angle:
    degrees: float
    """Signed, but for the side O."""
    side: str = ""

    @property
    def axis(self) -> str:
        return "" if not self.side else "lat" if self.side in "NS" else "lon"


@dataclass(frozen=True, slots=True)
class Pair:
    first: Angle
    second: Angle
    lon_first: bool = False
    """Whether the notation itself says so, as WKT does."""


def _plain(cell: str) -> str:
    text = cell if cell.isascii() else unicodedata.normalize("NFKC", cell.translate(_MARKS))
    text = " ".join(text.upper().replace("''", '"').replace("DEG", "°").split())
    text = _DASHED.sub(r"\1:\2:\3", text)
    text = _PACKED.sub(lambda parts: ":".join(filter(None, parts.groups())), text)
    return _WORDS.sub(lambda word: word[word.lastindex or 0], text)


def angle(cell: str) -> Angle | None:
    """A decimal, with or without N, S, E or W, or degrees, minutes and seconds."""
    return _angle(_plain(cell).removeprefix("'")) if len(cell) < _LONGEST else None


def _angle(text: str) -> Angle | None:
    if not (match := _ANGLE.fullmatch(text)) or (match["before"] and match["after"]):
        return None
    given = [match[part] for part in ("degrees", "minutes", "seconds") if match[part]]
    parts = [float(part.replace(",", ".")) for part in given]
    if any(part > 60 for part in parts[1:]) or not all(part.isdigit() for part in given[:-1]):
        return None
    side = match["before"] or match["after"] or ""
    if match["sign"] == "-" and side in ("N", "E"):
        return None
    degrees = sum(part / 60**place for place, part in enumerate(parts))
    return Angle(-degrees if match["sign"] == "-" or side in ("S", "W") else degrees, side)


def _angle_of(degrees: str, side: str) -> Angle:
    return Angle(-abs(float(degrees)) if side in ("S", "W") else float(degrees), side)


def pair(cell: str) -> Pair | None:
    """Both coordinates: "29.76, -95.37", "29°45'N 95°22'W" or "POINT (-95.37 29.76)"."""
    if len(cell) > _LONGEST:
        return None
    usual = _USUAL_PAIR.fullmatch(cell)
    if usual and (not (usual[2] or usual[4]) or (usual[2] and usual[4] and "-" not in cell)):
        return Pair(_angle_of(usual[1], usual[2]), _angle_of(usual[3], usual[4]))
    text = _plain(cell)
    if match := _WKT.fullmatch(text) or _GEOJSON.search(text):
        return Pair(Angle(float(match[1])), Angle(float(match[2])), lon_first=True)
    keyed = {name == "LAT": Angle(float(value)) for name, value in _KEYED.findall(text)}
    if len(keyed) == 2:
        return Pair(keyed[True], keyed[False])
    if match := _LAST_BRACKETS.search(text):  # Open-data portals put the address before it.
        text = match[1].strip()
    for cut in _CUTS:
        found = [
            Pair(first, second)
            for gap in cut.finditer(text)
            if (first := _angle(text[: gap.start()])) and (second := _angle(text[gap.end() :]))
            if bool(first.side) == bool(second.side)
        ]
        if len(found) == 1:
            return found[0]
    return None


def looks_like_position(cell: str) -> bool:
    """Whether the cell is more than a bare number: a marked angle, or a pair of fractions."""
    if not re.search(r"\d[.,]\d.*\d[.,]\d|\d ?[°º]|\d[.,]\d+ ?[NSEW]$|^POINT", cell[:_LONGEST]):
        return False
    if re.fullmatch(r"-?\d{1,3}([.,]\d{3})+([.,]\d+)?", cell):
        return False
    return pair(cell) is not None or angle(cell) is not None
