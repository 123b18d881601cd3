"""The words for scales, currencies, periods and units, spelt as `vocabulary.words` gives them."""

import re
from typing import TypeVar

from rlnet.files.reading.values.vocabulary import key
from rlnet.network.settings import KM_PER_MILE

Sense = TypeVar("Sense")


def _senses(spellings: dict[Sense, str]) -> dict[str, Sense]:
    return {key(word): sense for sense, text in spellings.items() for word in text.split()}


def _set(text: str) -> frozenset[str]:
    return frozenset(map(key, text.split()))


SIGNS = {
    **{"US$": "usd", "A$": "aud", "C$": "cad", "R$": "brl", "$": "usd", "€": "eur", "£": "gbp"},
    **{"¥": "yen", "₹": "inr", "₩": "krw", "₽": "rub", "₺": "try", "₪": "ils", "元": "cny"},
    **{
        "円": "jpy",
        "百万": "million",
        "万": "10000s",
        "千": "thousand",
        "/": "per",
        "%": "percent",
    },
}
_CODES = "usd eur gbp chf jpy cny cad aud inr mxn brl sek nok dkk pln czk nzd zar krw rub ils idr"
CURRENCIES = {code: code.upper() for code in _CODES.split()} | _senses(
    {
        "EUR": "euro euros",
        "USD": "dollar dollars",
        "INR": "rs rupees",
        "CNY": "rmb yuan",
        "¥": "yen",
    }
)
MONEY = _set("""cost costs kosten fixkosten coût coûts coste costo costes costos custo rent lease
    miete loyer alquiler capex opex investment price""")

SCALES = _senses(
    {
        1e-2: "cents pence centimes",
        1.0: "x1",
        1e2: "x100 hundreds",
        1e3: "000 000s 1000s x1000 thousand thousands tsd tausend milliers millier migliaia",
        1e4: "10000s",
        1e5: "lakh lakhs",
        1e6: "mio mln mlln million millions millionen millones milioni milhões",
        1e7: "crore crores",
        1e9: "billion billions mrd",
    }
)
SHORT_SCALES = _senses(
    {1e-2: "cent", 1e3: "k 1000 miles", 1e5: "lac lacs", 1e6: "mm mn", 1e7: "cr", 1e9: "bn"}
)
"""These mean other things too, and count only where a scale is expected."""

EVERY = _senses(
    {
        "year": """annual annually annualised annualized yearly pa jahres jährlich jährliche annuel
            annuels annuelle annuelles anual anuales annuo annua annui
            annuale jaarlijkse 年""",
        "quarter": "quarterly quartals trimestriel trimestrielle trimestral",
        "month": """monthly pcm monats monatlich monatliche monatlicher mtl mensuel mensuels
            mensuelle mensuelles mensual mensuales mensal mensile 月""",
        "week": """weekly wöchentlich wöchentliche hebdo hebdomadaire hebdomadaires semanal
            semanales settimanale 周""",
        "day": """daily tages täglich tägliche täglicher quotidien quotidiens quotidienne journalier
            journaliers journalière diario diarios diaria diarias giornaliero 日""",
    }
)
SEVERAL_PERIODS = _senses(
    {
        "year": "years jahre ans années años",
        "month": "months monate monaten meses",
        "week": "weeks wks wochen semaines semanas",
        "day": "days tage tagen jours días",
    }
)
PERIODS = SEVERAL_PERIODS | _senses(
    {
        "year": "year yr annum jahr an année año ano anno jaar",
        "quarter": "quarter qtr quartal trimestre",
        "month": "month mo mth monat mois mes mese maand",
        "week": "week wk woche semaine semana settimana",
        "day": "day tag jour día giorno dag",
    }
)
LAST = _set("last past trailing letzte letzten derniers últimos")
PER, IN = _set("per pro je par pour por a al each"), _set("in en em x")

HOURS_IN = _senses(
    {
        1.0: "h hr hrs hour hours std stunden heures horas",
        1 / 60: "min mins minute minutes minuten minutos",
        1 / 3600: "s sec secs seconds sekunden secondes segundos",
        24.0: "d day days tag tage jour jours dia dias",
        168.0: "week weeks wk wks woche wochen semaines semanas",
    }
)
KM_IN = _senses(
    {
        1.0: "km kms kilometer kilometers kilometre kilometres kilómetros 公里",
        KM_PER_MILE: "mi mile miles mileage meilen millas",
        1e-3: "m meter meters metre metres metern metros",
        0.0003048: "ft feet foot",
    }
)
SHORT = _set("h s d m min")
TIME_OR_LENGTH = _set("time duration zeit dauer temps durée tiempo distance dist")
BULK = _senses(
    {
        "kg": "kg kgs kilos kilograms",
        "t": "t mt ton tons tonne tonnes tonnen toneladas",
        "lb": "lb lbs cwt",
        "pallets": "pallet pallets palette palettes paletten palets",
        "cbm": "cbm",
        "litres": "litres liters",
        "sqm": "sqm",
        "sqft": "sqft",
    }
)
SQM_IN = {"sqm": 1.0, "sqft": 0.09290304}
COUNTS = _set("pc pcs pieces unit units items ea returns stk stück st unités u ud uds unidades")
DENOMINATORS = {
    "unit": "unit einheit unité unidad",
    "line": "line bench module station linie ligne línea",
    "return": """return item repair piece order parcel package shipment device stück retoure pièce
        retour pieza devolución""",
    "distance": "km mi mile kilometer kilometre m",
    "hour": "h hr hour stunde heure hora shift",
    "load": "truck container load ftl",
    "thousand": "100 1000 10000 100000 000 capita",
}
PER_WHAT = _senses(DENOMINATORS)
TRIPS = {"oneway": "oneway", "roundtrip": "roundtrip"}

_GLUED = "annual|yearly|monthly|weekly|daily|jahres|quartals|monats|wochen|tages"
RESPELLINGS = [
    (re.compile(rf"\b(?:{pattern})\b"), plain)
    for pattern, plain in {
        rf"([ktm]|mio|mn)({_CODES.replace(' ', '|')})": r"\1 \2",
        rf"({_CODES.replace(' ', '|')})(k|m|mn|000s?)": r"\1 \2",
        rf"({_GLUED})(?!i[sz]ed)(\w{{4,}})": r"\1 \2",
        r"wochen(?= (?:menge|bedarf|kapazitat|miete|retouren|nachfrage))": "weekly",
        r"([年月周日])均?(\w{2,})": r"\1 \2",
        r"(\w{3,})per(year|month|week|day|unit)": r"\1 per \2",
        r"(\d+)(months|weeks|days)": r"\1 \2",
        r"sq(?:uare)? (?:ft|feet|foot|footage)|ft2|sf": "sqft",
        r"psf": "per sqft",
        r"sq(?:uare)? (?:m|met(?:er|re)s?)|m2|qm": "sqm",
        r"cubic \w+|m3|cu ?ft": "cbm",
        r"(?:one|1|each) way|1way|eachway|einfach\w*|aller simple|solo ida": "oneway",
        r"round trip|aller retour|ida y vuelta|hin und (?:zu)?ruck\w*": "roundtrip",
        r"(?:working|business|work) day|workday|arbeitstag|werktag|jour ouvre": "day",
        r"half year(?:ly)?|semi ?annual(?:ly)?|halbjahr|semestre": "6 months",
        r"fortnight(?:ly)?|bi ?weekly": "2 weeks",
        r"p a": "pa",
        r"p m|per calendar month": "pcm",
    }.items()
]
"""Each of several spellings becomes the one that the tables above know."""
