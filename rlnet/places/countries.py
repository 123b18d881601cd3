"""Which country a list of addresses is in, by the evidence of the whole list."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from rlnet.places import gazetteer, lookup, postcodes
from rlnet.places.addresses import Address, parts_of, phrases
from rlnet.places.gazetteer import Country
from rlnet.places.names import bare_key, key

SAMPLE = 100
RIVAL = 0.8
"""A country fits too if it has this share of the best one's evidence."""
_SHORTLIST = 10
_WITH_LETTERS = ("CA", "GB", "IE", "NL")
_NEIGHBOURS_WEIGHT = 0.4
"""The evidence added for a country that holds all the sites whose coordinates are given."""


def countries_that_fit(addresses: Sequence[Address], around: Mapping[str, float]) -> list[str]:
    """The likeliest first. `around` is each country's share of the sites that have coordinates."""
    sample = addresses[:: len(addresses) // SAMPLE + 1]
    scores = _scored(sample, [*_by_names(sample), *around])
    if not any(np.mean(each > 1) >= RIVAL for each in scores.values()):
        # These have none of the towns, so only their postcodes are read.
        bare = [Address("", each.postcode or each.text[:20], "", each.state) for each in sample]
        scores |= _scored(bare, [code for code in _by_form(bare) if code not in scores])
    scores = {code: each for code, each in scores.items() if each.any()}
    if not scores:  # Nothing is known, but it is not known in the country of the other sites.
        return [code for code, share in around.items() if share > RIVAL]
    weight = {code: 1 + _NEIGHBOURS_WEIGHT * around.get(code, 0) for code in scores}
    table = np.array([each * weight[code] for code, each in scores.items()])
    totals, codes = table.sum(axis=1), list(scores)
    fitting = totals >= RIVAL * totals.max()
    # Paris, Berlin and Rome are all in the United States, but each fits better elsewhere.
    if totals.max() < RIVAL * table.max(axis=0).sum():
        fitting[table.argmax(axis=0)[table.any(axis=0)]] = True
    return [codes[n] for n in np.argsort(-totals, kind="stable") if fitting[n]]


def are_places(addresses: Sequence[Address]) -> bool:
    """Whether most of these are places that the gazetteer knows, in one country or in several."""
    sample = addresses[:: len(addresses) // SAMPLE + 1]
    scores = list(_scored(sample, _by_names(sample)).values())
    return bool(scores) and np.mean(np.max(scores, axis=0) > 0.5) >= 0.6


def sure_countries(address: Address, among: Sequence[str]) -> list[str]:
    """Those in which two of its parts agree, or in which its postcode with letters exists.

    With no countries to look `among`, those that have a town of its name are looked at.
    """
    scores = _scored([address], among or _by_names([address]))
    if agreeing := [code for code, score in scores.items() if score[0] == 2]:
        return agreeing
    written = postcodes.trimmed(address.postcode or address.text[:20])
    lettered = () if written.isdecimal() else _WITH_LETTERS
    return [code for code in lettered if _has_postcode(written, gazetteer.country(code))]


def _has_postcode(written: str, country: Country) -> bool:
    return len(written) > 5 and bool(
        lookup.find_postcode(lookup.postcode_of(written, country), country)
    )


def evidence(address: Address, country: Country) -> float:
    """About 1 for a postcode or a large town that exists, and 2 where two parts agree."""
    parts = parts_of(address, country)
    code = lookup.postcode_of(parts.postcode, country)
    postcode = lookup.find_postcode(code, country)
    states = country.states_named(parts.state) if parts.state else []
    towns = lookup.towns_named(parts.town, country, states) if parts.town else {}
    if postcode and (
        postcode.state in states or any(lookup.agrees(postcode, t, country) for t in towns)
    ):
        return 2
    if towns and states:
        return 2
    by_town = math.log10(max(towns.values())) / 6 if towns else 0
    # Any number at all is in some range.
    by_range = postcode and postcode.code != code and code.isdecimal()
    return max(by_town, 0.5 if by_range else float(postcode is not None))


def _scored(sample: Sequence[Address], codes: Sequence[str]) -> dict[str, np.ndarray]:
    return {
        code: np.array([evidence(address, gazetteer.country(code)) for address in sample])
        for code in dict.fromkeys(codes)
    }


def _by_names(sample: Sequence[Address]) -> list[str]:
    """The countries that seem to have most of the towns."""
    prints = [
        {gazetteer.fingerprint(spell(name)) for name in phrases(each) for spell in (key, bare_key)}
        for each in sample
    ]
    rows = (sorted({code for each in row for code in gazetteer.owners(each)}) for row in prints)
    best = Counter(code for row in rows for code in row).most_common()
    # A few addresses say little, so every country that has one of them is looked at.
    least = best[0][1] / 2 if best and len(sample) > _SHORTLIST else 1
    return [code for code, count in best[: 3 * _SHORTLIST] if count >= least]


def _by_form(sample: Sequence[Address]) -> list[str]:
    """The countries whose postcodes look like most of these."""
    written = [postcodes.trimmed(each.postcode) for each in sample]
    written = list(filter(None, written))
    found = []
    for code in gazetteer.countries():
        if (form := gazetteer.country(code).form) is not None:
            fits = [any(postcodes.known_part(z + w, form) for z in ("", "0")) for w in written]
            found += [code] * (sum(fits) > len(written) / 2)
    return found
