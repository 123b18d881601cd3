"""How each country writes its postcodes, and how much of one the gazetteer knows."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache

USUAL_REACH_KM = 25
"""How far the middle of a postcode may lie beyond the edge of its town."""


@dataclass(frozen=True)
class Form:
    pattern: str
    """Matches a whole postcode in capitals. Its groups, joined, are the part that is known."""
    in_ranges: bool = False
    """Whether only the first postcode of each town's range is known."""
    reach_km: float = USUAL_REACH_KM
    """More than usual where postcodes are wide or roughly placed, so that a town says more."""


_BRITISH = Form(r"([A-Z]{1,2}\d[A-Z\d]?)(?: ?\d[A-Z]{2})?")
_AMERICAN = Form(r"(\d{5})(?:[- ]?\d{4})?")
_SPACED = Form(r"(\d{3}) ?(\d\d)")
_FORMS = {
    **dict.fromkeys(("GB", "GG", "IM", "JE"), _BRITISH),
    **dict.fromkeys(("US", "PR", "VI", "GU", "AS", "MP"), _AMERICAN),
    **dict.fromkeys(("CZ", "SE", "SK"), _SPACED),
    "AE": Form(r"(\d{5}) ?(\d{5})"),
    "AR": Form(r"[A-Z]?(\d{4})(?:[A-Z]{3})?", reach_km=60),
    "BM": Form(r"([A-Z]{2}) ?(\d\d)"),
    "BR": Form(r"(\d\d)\.?(\d{3})[- ]?(\d{3})", in_ranges=True, reach_km=60),
    "CA": Form(r"([A-Z]\d[A-Z])(?:[- ]?\d[A-Z]\d)?"),
    "CL": Form(r"(\d{3})-?(\d{4})", in_ranges=True, reach_km=60),
    "CN": Form(r"(\d{6})", in_ranges=True, reach_km=100),
    "IE": Form(r"([A-Z]\d[\dW])(?: ?[A-Z\d]{4})?", reach_km=45),
    "IN": Form(r"(\d{3}) ?(\d{3})", reach_km=80),
    "JP": Form(r"(\d{3})[-‐−ー ]?(\d{4})"),
    "MT": Form(r"([A-Z]{3})(?: ?\d{4})?"),
    "NL": Form(r"(\d{4})(?: ?[A-Z]{2})?"),
    "PL": Form(r"(\d\d)[- ]?(\d{3})"),
    "PT": Form(r"(\d{4})(?:[- ]?(\d{3}))?"),
}
_RURAL_CANADA_KM = 400
_PREFIX = re.compile(r"^(?:〒|[A-Z]{1,3} ?- ?(?=\d{3})|(?:AD|AZ|HT|LT|LV|MD) ?(?=\d{3}))")
_SUFFIX = re.compile(r"(?<=\d)(?: (?:CEDEX|SP|AIR|CITYSSIMO)\b.*|[.,]0)$")


@cache
def form_of(country: str, digits: int) -> Form:
    """`digits` is the length of the country's postcodes, or 0 where they have letters."""
    return _FORMS.get(country, Form(rf"(\d{{{digits}}})" if digits else r"([A-Z\d]+) ?([A-Z\d]*)"))


def trimmed(postcode: str) -> str:
    """Without what only surrounds it: the D of D-50667, a CEDEX, a spreadsheet's ".0"."""
    plain = unicodedata.normalize("NFKC", postcode).upper().strip(" '")
    return _SUFFIX.sub("", _PREFIX.sub("", plain)).strip()


def known_part(postcode: str, form: Form) -> str:
    """Empty where the text is no postcode of this form."""
    found = re.fullmatch(form.pattern, postcode)
    return "".join(filter(None, found.groups())) if found else ""


def reach_km(country: str, form: Form, code: str) -> float:
    """In Canada, a 0 marks a rural area, which may span much of a province."""
    return _RURAL_CANADA_KM if country == "CA" and code[1] == "0" else form.reach_km
