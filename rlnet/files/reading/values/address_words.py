"""The headers of the columns of an address."""

from functools import lru_cache

from rlnet.files.reading.values.vocabulary import keys, words

FIELDS = {
    "postcode": keys("""postcode postalcode zip zipcode zip5 postal postcodes pcode plz
        postleitzahl codepostal cp códigopostal codpostal cep pincode postnummer postnr postinumero
        kodpocztowy psč irányítószám eircode npa codiceavviamentopostale postakodu индекс 邮编
        邮政编码 郵便番号 우편번호"""),
    "town": keys("""city town posttown towncity citytown cityname townname citystate locality
        municipality suburb village ort stadt gemeinde ortsname plzort ville commune localité ciudad
        localidad población municipio cidade localidade città comune località plaats woonplaats
        stad gemeente postort poststed kaupunki miasto miejscowość město obec város település şehir
        город 城市 市区町村"""),
    "state": keys("""state statecode stateabbr stateabbrev stateprovince provincestate statename
        province prov bundesland kanton canton estado uf provincia provincie prefecture
        województwo département st region county область 省 省份 都道府県"""),
    "country": keys("""country countrycode countryname countryregion countryiso ctry cntry nation
        land länderkennzeichen lkz staat pays país paese nazione kraj země ülke страна 国家 国 iso2
        iso3 iso"""),
    "address": keys("""fulladdress address postaladdress adresse anschrift dirección domicilio
        endereço morada indirizzo adres adress addr адрес 地址 住所 所在地 주소"""),
}
"""In each list the surer word comes first."""
MAYBE_POSTCODE = keys("cap pin pc")
MAYBE_ADDRESS = keys("""location place standort lieu localisation ubicación lugar locatie site
    market metro""")
_RANKS = {word: (field, n) for field, names in FIELDS.items() for n, word in enumerate(names)}
_QUALIFIED = len(_RANKS)
_NOT_POSTAL = frozenset(keys("email mail e ip mac web url id no number population tax rate"))
_AROUND = frozenset(keys("code name 1 5"))


@lru_cache(maxsize=50_000)
def field_of(header: str) -> tuple[str, int] | None:
    """The part of an address that a header names, and its rank: the lower, the surer."""
    said = words(header[:100])
    if found := _RANKS.get("".join(said)):
        return found
    if not _NOT_POSTAL.isdisjoint(said):
        return None
    # "Ship-to ZIP code", "BillingCity", "STRCITY", "PLZ Filiale"
    core = said[:-1] if len(said) > 1 and said[-1] in _AROUND else said
    whole = "".join(said)
    ends = [whole[start:] for start in range(len(whole) - 3)] if header.isupper() else []
    for name in ("".join(said[-2:]), *core[-1:], *said[:1], *ends):
        if (found := _RANKS.get(name)) and len(name) > 2:
            return found[0], found[1] + _QUALIFIED
    return None
