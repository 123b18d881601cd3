"""The words that planners use, in English, German, French, Spanish and a few more languages.

Words are compared as `key` gives them. In each list the likelier word comes first.
"""

import re
import unicodedata
from functools import lru_cache

_WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z][a-z]|ID\b)")
_ACCENT = re.compile("[\u0300-\u036f]")


@lru_cache(maxsize=50_000)
def words(text: str) -> tuple[str, ...]:
    """Lower-case words without accents: "Store_Nº (neu)" is store, no, neu."""
    plain = unicodedata.normalize("NFC", _ACCENT.sub("", unicodedata.normalize("NFKD", text)))
    plain = _WORD_BREAK.sub(" ", plain).casefold().replace("#", " no ").replace("n°", " no ")
    return tuple(re.findall(r"[^\W_]+", plain))


def key(text: str) -> str:
    return "".join(words(text))


def _keys(text: str) -> list[str]:
    return [key(word) for word in text.split()]


def _compounds(heads: list[str], tails: list[str]) -> list[str]:
    """Store name, name of store, nom du magasin, Filialname."""
    links = ("", "of", "de", "du", "d", "del", "dela", "der", "des")
    return [
        compound
        for head in heads
        for tail in tails
        for compound in (head + tail, *(tail + link + head for link in links))
    ]


KINDS = {
    "collection": _keys("""collection collections collectionsite collectionsites collectionpoint
        collectionpoints collectioncenter collectioncentre store stores shop shops customer
        customers client clients retailer retailers retail outlet outlets branch branches dealer
        dealers demandpoint demandpoints dropoff filiale filialen laden kunde kunden geschäft
        sammelstelle sammelstellen annahmestelle magasin magasins boutique boutiques collecte
        pointdecollecte pointdevente tienda tiendas sucursal sucursales cliente clientes recogida
        puntoderecogida negozio loja winkel 门店 店舗"""),
    "facility": _keys("""facility facilities candidate candidates candidatesite repair repairsite
        repairfacility repaircenter repaircentre repaircenters repaircentres repairshop
        servicecenter servicecentre warehouse warehouses depot depots dc dcs hub hubs workshop
        workshops distributioncenter distributioncentre lager werkstatt werkstätten kandidat
        kandidaten reparaturzentrum entrepôt entrepôts atelier ateliers candidat candidats
        centrederéparation almacén almacenes taller talleres candidato candidatos bodega
        instalación centrodereparación magazzino 仓库 倉庫"""),
    "plant": _keys("""plant plants factory factories supplier suppliers manufacturer
        manufacturingplant werk werke fabrik lieferant lieferanten usine usines fournisseur
        fournisseurs planta plantas fábrica fábricas proveedor proveedores 工厂 工場"""),
}
KIND_OF = {word: kind for kind, names in KINDS.items() for word in names}
STORE_TYPES = _keys("demand supermarket hypermarket kiosk supermarkt supermarché supermercado")

PLACE = _keys("""site store facility location warehouse branch shop depot outlet plant customer
    candidate cust dealer dc node point standort filiale filial lager kunde kunden werk magasin
    entrepôt client lieu tienda sucursal almacén sitio centro cliente planta 门店 店舗""")
_NUMBER = _keys("""id code number num no nr nbr nummer numéro código codice key ref identifier 编号
    番号""")
_NAME = _keys("name nom nombre bezeichnung nome naam nazwa název navn namn 名称 名")
_PRODUCT = _keys("product sku item article produkt artikel produit producto artículo 产品 製品")

RETURNS = _keys("""returns return returned repairs retouren rücksendungen rückläufer rückgaben
    retourenmenge reparaturen retours réparations devoluciones retornos reparaciones resi devoluções
    退货量 返品数""")
VOLUME = RETURNS + _keys("""volume volumes demand quantity qty menge bedarf nachfrage volumen
    stückzahl jahresmenge quantité demande cantidad demanda 需求量 数量""")
# Words beside a volume that name no product, and words that make it something else.
VOLUME_FILLER = _keys("""annual annually yearly year yr y per a pa total number no num of count
    units unit pcs pieces items expected forecast average avg est estimated in anzahl pro jahr
    jährlich jährliche gesamt stück stk nombre nb de des par an année annuel annuels annuelle
    unités número por al año anual anuales unidades sum summe von somme suma""")
SHORT_PERIODS = _keys("""month monthly mo week weekly wk day daily quarter quarterly monat
    pcm monatlich mtl woche tag mois mensuel mensuels semaine jour mes mensual semana día""")
NOT_VOLUME = _keys("""rate ratio share percent pct date time hours cost costs price value policy
    reason address id code type status sales revenue growth rank quote datum kosten taux coût tasa
    fecha coste costo m3 kg usd eur center centre point name flag sold stock inventory
    verkauft bestand vendue vendida gbp chf kw kwh mw tons tonnes days window accepts accept
    allowed coefficient factor index score probability lb lbs kilos weight gewicht poids peso cbm
    litres liters pallets paletten palettes""")
VERSIONS = frozenset(
    _keys("""min max minimum maximum mean median std stdev stddev sd cv variance low high peak base
    order ordered shipped delivered delivery received actual actuals plan planned budget target
    scenario last previous prior next ytd ly py ist soll vorjahr prognose réel prévu prévision real
    previsto jan january feb february mar march apr april may jun june jul july aug august sep sept
    september oct october nov november dec december januar februar märz mai juni juli oktober
    dezember janvier février mars avril enero febrero marzo gross net brutto netto brut best worst
    optimistic pessimistic current future adjusted cumulative""")
)
"""Words that make a volume one version among several, which must not be added up."""

_LAT = _keys("""lat latitude breitengrad breite latitud latitudine breedtegraad szerokość šířka
    szélesség breddegrad enlem lintang 纬度 緯度 위도 широта""")
_LON = _keys("""lon longitude lng long längengrad laengengrad länge laenge longitud longitudine
    lengtegraad długość délka hosszúság længdegrad lengdegrad boylam bujur
    经度 経度 經度 경도 долгота""")
AXIS_WORDS = {"lat": _LAT, "lon": _LON}
_AXIS = _keys("coordinate coord coords pos position koordinate koord coordonnée coordenada")
_GEO = _keys("geo gps wgs84 dd deg decimal geographische geografische y x")
_HOURS = _keys(
    """hours hrs time times duration durations stunden zeit dauer heures temps durée horas tiempo
    duración"""
)
_COST = _keys("cost costs kosten coût coûts coste costo costes costos")
_UNITS = _keys("units einheiten unités unidades")

SITE_ROLES = {
    "id": [*_keys("id identifier identifiant identificador kennung"), *_compounds(PLACE, _NUMBER)],
    "kind": _keys("kind sitekind"),
    "name": [
        *_NAME,
        *_compounds(PLACE, _NAME),
        *_keys("name1 label rowlabels title libellé название 이름 名前"),
    ],
    "lat": [
        *_LAT,
        *_compounds(_LAT, _GEO + _AXIS),
        *_keys("lattitude latitute latd ywgs84 wgs84y"),
    ],
    "lon": [
        *_LON,
        *_compounds(_LON, _GEO + _AXIS),
        *_keys("longtitude logitude lond longd xwgs84 wgs84x"),
    ],
    "x": ["x", *_compounds(["x"], _AXIS), *_keys("easting rechtswert pointx utmx xkm")],
    "y": ["y", *_compounds(["y"], _AXIS), *_keys("northing hochwert pointy utmy ykm")],
    "product": [*_PRODUCT, *_compounds(_PRODUCT, _NUMBER + _NAME), *_keys("productfamily")],
    "fixed_cost": [
        *_compounds(_keys("fixed fix fixe fixes fijo fijos installation"), _COST),
        *_compounds(_keys("unit unitaire unitario annual annuel anual facility"), _COST),
        *_keys("costperunit costofaunit costofoneunit annualfixedcost fixedcostperunit"),
        *_keys("fixedcostperyear fixekosten jahreskosten"),
        *_compounds(_keys("fixedoperating fixedannual annualoperating yearly yearlyfixed"), _COST),
        *_COST,
        *_keys(
            "rent annualrent lease annuallease miete jahresmiete loyer alquiler 固定成本 固定費"
        ),
    ],
    "opening_cost": _compounds(_keys("opening open setup eröffnungs ouverture apertura"), _COST),
    "handling_cost": _compounds(
        _keys("handling variable bearbeitungs manutention manipulación manejo"), _COST
    ),
    "min_units": _compounds(_keys("min minimum mindest mínimo mínimas"), _UNITS),
    "max_units": _compounds(_keys("max maximum maximale máximo máximas"), _UNITS),
    "current_units": _compounds(
        _keys("current existing today aktuelle actuelles actuales"), _UNITS
    ),
    "current_facility": [
        *_compounds(_keys("current today actuel actual aktuelle aktuelles"), KINDS["facility"]),
        "servedby",
    ],
}
# These take the role only where their cells bear it out.
MAYBE_ID = [*_NUMBER, *_keys("objectid fid gid uid uuid index idx 序号")]
MAYBE_KIND = [
    *(_TYPE := _keys("type role category class typ art rolle kategorie catégorie tipo categoría")),
    *_compounds(PLACE, _TYPE),
]
MAYBE_NAME = _keys("""description city town stadt ort ville commune ciudad localidad municipio
    place text address adresse dirección 城市""")
POSITION = _keys("""position coordinates coords coordinate geolocation location latlon latlong
    latlng lonlat lnglat longlat latitudelongitude gps geo geopoint geom geometry thegeom wkt
    point koordinaten coordonnées coordenadas ubicación xy""")

PRODUCT_ROLES = {
    "product": [*SITE_ROLES["product"], *_NAME, "id", "code"],
    "repair_hours": [
        *_compounds(_keys("repair reparatur réparation reparación service"), _HOURS),
        *_keys("hoursperrepair repairminutes tk"),
        *_HOURS,
        "minutes",
    ],
}
_FROM = _keys("from origin source von start quelle de origine départ origen desde")
_TO = _keys("to destination dest target nach ziel à vers arrivée destino hasta hacia")
_TRIP = _keys(
    """transport travel transit lane trip roundtrip oneway shipping freight drive driving fahr
    trajet transporte"""
)
LANE_ROLES = {
    "from": [*_FROM, *_compounds(_FROM, ["id", "code", "name", *PLACE])],
    "to": [*_TO, *_compounds(_TO, ["id", "code", "name", *PLACE])],
    "cost": [*_COST, *_compounds(_TRIP, _COST), *_keys("costperreturn unitcost price rate preis")],
    "hours": [
        *_HOURS,
        *_compounds(_TRIP, [*_HOURS, "days", "minutes"]),
        *_keys("leadtime laufzeit minutes"),
    ],
    "distance": ["distance"],
    "allowed": _keys("allowed allow permitted erlaubt zulässig autorisé permis permitido"),
}
DISTANCE = _keys("distance distances dist km miles entfernung entfernungen distanz distancia")

TABLE_NAMES = {
    "sites": _keys("sites site locations standorte sitios ubicaciones lieux"),
    "products": _keys("products product produkte produits productos"),
    "lanes": _keys("lanes lane routes strecken relationen liaisons trajets rutas"),
    "volumes": _keys("volumes volume returns demand retouren mengen retours devoluciones demanda"),
    "settings": _keys("settings parameters einstellungen parameter paramètres parámetros ajustes"),
    **KINDS,
}

VALUE = _keys("value values wert valeur valor")
YES = _keys("yes y true 1 ja j wahr oui vrai sí verdadero allowed")
NO = _keys("no n false 0 nein falsch non faux falso barred forbidden blocked")
TOTAL = _keys("""total totals grandtotal subtotal sum summe gesamt gesamtsumme gesamtergebnis
    zwischensumme insgesamt ergebnis totalgénéral soustotal somme totaux totales suma totale totaal
    合计 总计 合計 итого""")
AVERAGE = _keys("average avg durchschnitt mittelwert moyenne promedio")
UNIT = _keys("unit units uom timeunit einheit unité unidad currency währung devise moneda")
