"""The key under which the spellings of one place's name meet.

The gazetteer stores keys, so build it again after changing how they are made.
"""

import re
import unicodedata
from functools import lru_cache

_ACCENTS = re.compile("[\u0300-\u036f'’‘`ʻʼ]")
_BREAKS = re.compile(r"[\s!-/:-@\[-`{-~‐-―·・、。]+")
_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "þ": "th", "æ": "ae", "œ": "oe", "ħ": "h"}
)
_SHORT = {
    **dict.fromkeys(("saint", "sainte", "ste", "sankt", "sint"), "st"),
    **{"fort": "ft", "mount": "mt", "heights": "hts", "santa": "sta", "santo": "sto"},
    **{"north": "n", "south": "s", "east": "e", "west": "w", "upon": "on", "and": "", "the": ""},
}
_TITLES = frozenset(
    """city town township village borough municipality stadt hansestadt gemeinde ville cedex shi ku
    cho machi ken fu to gun si state province prefecture region county co district territory land
    kanton canton estado provincia comunidad comunitat regione departamento department oblast
    voivodeship wojewodztwo lan sheng of de del di du la область край республика г город""".split()  # noqa: SIM905
)
_TITLE_SIGNS = re.compile("(?<=..)(自治区|特別区|[都府県省市区町村县])$")


def words(name: str) -> list[str]:
    """In lower case, without accents or punctuation."""
    plain = name.casefold()
    if not plain.isascii():
        plain = unicodedata.normalize("NFKD", plain).casefold().translate(_LETTERS)
        plain = unicodedata.normalize("NFC", _ACCENTS.sub("", plain))
    return _BREAKS.sub(" ", plain.replace("'", "")).split()


@lru_cache(maxsize=100_000)
def key(name: str) -> str:
    """ "St. Louis" and "SAINT LOUIS" are both stlouis."""
    return "".join([_SHORT.get(word, word) for word in words(name)])


def bare_key(name: str) -> str:
    """The key without titles: "Yokohama-shi" is yokohama, and "Province of Genoa" is genoa."""
    kept = [_SHORT.get(word, word) for word in words(name) if word not in _TITLES]
    return _TITLE_SIGNS.sub("", "".join(kept))
