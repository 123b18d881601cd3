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


def keys(text: str) -> list[str]:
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
    "collection": keys("""collection collections collectionsite collectionsites collectionpoint
        collectionpoints collectioncenter collectioncentre store stores shop shops customer
        customers client clients retailer retailers retail outlet outlets branch branches dealer
        dealers demandpoint demandpoints dropoff filiale filialen laden kunde kunden geschäft
        sammelstelle sammelstellen annahmestelle magasin magasins boutique boutiques collecte
        pointdecollecte pointdevente tienda tiendas sucursal sucursales cliente clientes recogida
        puntoderecogida negozio loja winkel 门店 店舗 markets demandzone demandzones customerzone
        demandnode demandnodes"""),
    "facility": keys("""facility facilities candidate candidates candidatesite repair repairsite
        repairfacility repaircenter repaircentre repaircenters repaircentres repairshop
        servicecenter servicecentre warehouse warehouses depot depots dc dcs hub hubs workshop
        workshops distributioncenter distributioncentre lager werkstatt werkstätten kandidat
        kandidaten reparaturzentrum entrepôt entrepôts atelier ateliers candidat candidats
        centrederéparation almacén almacenes taller talleres candidato candidatos bodega
        instalación centrodereparación magazzino 仓库 倉庫 rdc cdc fc fulfillmentcenter
        fulfilmentcentre distributioncenters distributioncentres verteilzentrum zentrallager
        centrededistribution centrodedistribución building buildings"""),
    "plant": keys("""plant plants factory factories supplier suppliers manufacturer
        manufacturingplant werk werke fabrik lieferant lieferanten usine usines fournisseur
        fournisseurs planta plantas fábrica fábricas proveedor proveedores 工厂 工場"""),
}
KIND_OF = {word: kind for kind, names in KINDS.items() for word in names}
KINDS_IN_CELLS = KIND_OF | {
    word: kind
    for kind, text in {
        "collection": """demand supermarket hypermarket kiosk supermarkt supermarché supermercado
            market consumer enduser pos pointofsale showroom reseller pharmacy clinic hospital
            locker sink händler markt handel détaillant minorista""",
        "facility": """service distribution distributor crossdock refurbishment refurb fulfilment
            fulfillment 3pl transshipment reparatur servicezentrum réparation sav plateforme
            reparación servicio""",
        "plant": """manufacturing production vendor oem supply source mill hersteller produktion
            fabrication fabricant producción fabricante""",
    }.items()
    for word in keys(text)
}
"""What a column of kinds may say. In a header or a sheet's name, most of it would mean less."""

PLACE = keys("""site store facility location warehouse branch shop depot outlet plant customer
    candidate cust dealer dc node point standort filiale filial lager kunde kunden werk magasin
    entrepôt client lieu tienda sucursal almacén sitio centro cliente planta 门店 店舗""")
_NUMBER = keys("""id code number num no nr nbr nummer numéro código codice key ref identifier 编号
    番号""")
_NAME = keys("name nom nombre bezeichnung nome naam nazwa název navn namn 名称 名")
_PRODUCT = keys("product sku item article produkt artikel produit producto artículo 产品 製品")

RETURNS = keys("""returns return returned repairs retouren rücksendungen rückläufer rückgaben
    retourenmenge reparaturen retours réparations devoluciones retornos reparaciones resi devoluções
    退货量 返品数""")
VOLUME = RETURNS + keys("""volume volumes demand quantity qty menge bedarf nachfrage volumen
    stückzahl jahresmenge quantité demande cantidad demanda 需求量 数量 demands
    quantities domanda quantità quantidade 需求""")
# Words beside a volume that name no product, and words that make it something else.
VOLUME_FILLER = keys("""annual annually yearly year yr y per a pa total number no num of count
    units unit pcs pieces items expected forecast average avg est estimated in anzahl pro jahr
    jährlich jährliche gesamt stück stk nombre nb de des par an année annuel annuels annuelle
    unités número por al año anual anuales unidades sum summe von somme suma""")
SHIPMENTS = keys("""shipments orders parcels packages deliveries tickets rmas claims requests
    consignments sendungen aufträge pakete lieferungen envois commandes colis livraisons envíos
    pedidos paquetes entregas""")
"""Counts that are the volume where nothing else is."""
PIECES = keys("units pieces pcs items count anzahl stück nombre unités unidades piezas")
"""In a log, these are the quantity where nothing else is."""
WEIGHT = keys("weight gewicht poids peso")
NOT_VOLUME = keys("""rate ratio share percent pct date time hours cost costs price value policy
    reason address id code type status sales revenue growth rank quote datum kosten taux coût tasa
    fecha coste costo m3 kg usd eur center centre point name flag sold stock inventory
    verkauft bestand vendue vendida gbp chf kw kwh mw tons tonnes days window accepts accept
    allowed coefficient factor index score probability lb lbs kilos weight gewicht poids peso cbm
    litres liters pallets paletten palettes""")
NO_AMOUNT = keys("id code date datum centre center type no nr status")
"""Beside these a word such as cost names no amount: Cost centre."""
VERSIONS = frozenset(
    keys("""min max minimum maximum mean median std stdev stddev sd cv variance low high peak base
    order ordered shipped delivered delivery received actual actuals plan planned budget target
    scenario last previous prior next ytd ly py ist soll vorjahr prognose réel prévu prévision real
    previsto jan january feb february mar march apr april may jun june jul july aug august sep sept
    september oct october nov november dec december januar februar märz mai juni juli oktober
    dezember janvier février mars avril enero febrero marzo gross net brutto netto brut best worst
    optimistic pessimistic current future adjusted cumulative""")
)
"""Words that make a volume one version among several, which must not be added up."""

_LAT = keys("""lat latitude breitengrad breite latitud latitudine breedtegraad szerokość šířka
    szélesség breddegrad enlem lintang 纬度 緯度 위도 широта""")
_LON = keys("""lon longitude lng long längengrad laengengrad länge laenge longitud longitudine
    lengtegraad długość délka hosszúság længdegrad lengdegrad boylam bujur
    经度 経度 經度 경도 долгота""")
AXIS_WORDS = {"lat": _LAT, "lon": _LON}
_AXIS = keys("coordinate coord coords pos position koordinate koord coordonnée coordenada")
_GEO = keys("geo gps wgs84 dd deg decimal geographische geografische y x")
_HOURS = keys(
    """hours hrs time times duration durations stunden zeit dauer heures temps durée horas tiempo
    duración"""
)
_COST = keys("cost costs kosten coût coûts coste costo costes costos")
_UNITS = keys("units einheiten unités unidades benches lines modules linien lignes líneas")
CAPACITY = keys("""capacity capacities cap kapazität kapazitäten kapazitaet capacité capacidad
    capacità capacidade capaciteit throughput durchsatz supply 容量 产能""")
RENT = keys("""rent rental lease leasing miete miet pacht kaltmiete loyer bail alquiler
    arrendamiento arriendo renta affitto aluguel huur 租金 賃料""")
ONE_OFF = keys("""capex investment construction build building investition investitions bau
    investissement inversión construcción""")
"""Words for a cost that is paid once, and not in every period."""
FIGURE_FILLER = {
    *PLACE,
    *KINDS["facility"],
    *keys("total estimated est avg average expected of the de du del la per for value amount"),
}
"""Words that leave the name of a cost or a capacity the same: Total warehouse capacity."""

SITE_ROLES = {
    "id": [*keys("id identifier identifiant identificador kennung"), *_compounds(PLACE, _NUMBER)],
    "kind": keys("kind sitekind"),
    "name": [
        *_NAME,
        *_compounds(PLACE, _NAME),
        *keys("name1 label rowlabels title libellé название 이름 名前"),
    ],
    "lat": [
        *_LAT,
        *_compounds(_LAT, _GEO + _AXIS),
        *keys("lattitude latitute latd ywgs84 wgs84y"),
    ],
    "lon": [
        *_LON,
        *_compounds(_LON, _GEO + _AXIS),
        *keys("longtitude logitude lond longd xwgs84 wgs84x"),
    ],
    "x": ["x", *_compounds(["x"], _AXIS), *keys("easting rechtswert pointx utmx xkm")],
    "y": ["y", *_compounds(["y"], _AXIS), *keys("northing hochwert pointy utmy ykm")],
    "product": [*_PRODUCT, *_compounds(_PRODUCT, _NUMBER + _NAME), *keys("productfamily")],
    "fixed_cost": [
        *_compounds(keys("fixed fix fixe fixes fijo fijos installation"), _COST),
        *_compounds(keys("unit unitaire unitario annual annuel anual facility"), _COST),
        *keys("costperunit costofaunit costofoneunit annualfixedcost fixedcostperunit"),
        *keys("fixedcostperyear fixekosten jahreskosten"),
        *_compounds(keys("fixedoperating fixedannual annualoperating yearly yearlyfixed"), _COST),
        *_COST,
        *_compounds(keys("operating operational operation running betriebs operativo"), _COST),
        *keys("fixed fixedcharge opex overhead overheads custofixo costofisso costifissi"),
        *keys("固定成本 固定費 vastekosten"),
    ],
    "rent": [*RENT, *_compounds(RENT, [*_COST, "price", "rate", "preis"])],
    "opening_cost": [
        *_compounds(keys("opening open setup eröffnungs ouverture apertura"), _COST),
        *_compounds([*keys("fixedopening fixedsetup startup activation"), *ONE_OFF], _COST),
        *keys("costtoopen capex investment investition investissement inversión"),
    ],
    "handling_cost": _compounds(
        keys("""handling variable bearbeitungs manutention manipulación manejo var variables
            processing variablehandling variableoperating unithandling unitvariable stück"""),
        _COST,
    ),
    "capacity": [
        *CAPACITY,
        *_compounds(
            CAPACITY,
            keys("""max maximum maximale máxima repair reparatur réparation reparación handling
                processing throughput storage lager production available units unit returns qty
                limit supply service"""),
        ),
        *keys("maxreturns maxrepairs"),
    ],
    "unit_capacity_returns": [],
    "unit_capacity_hours": [],
    "min_units": _compounds(keys("min minimum mindest mínimo mínimas"), _UNITS),
    "max_units": _compounds(keys("max maximum maximale máximo máximas"), _UNITS),
    "current_units": _compounds(keys("current existing today aktuelle actuelles actuales"), _UNITS),
    "current_facility": [
        *_compounds(keys("current today actuel actual aktuelle aktuelles"), KINDS["facility"]),
        "servedby",
    ],
}
# These take the role only where their cells bear it out.
MAYBE_ID = [*_NUMBER, *keys("objectid fid gid uid uuid index idx 序号")]
MAYBE_KIND = [
    *(_TYPE := keys("type role category class typ art rolle kategorie catégorie tipo categoría")),
    *(LAYER := keys("echelon layer tier level stage function ebene stufe niveau nivel eslabón")),
    *_compounds([*PLACE, "network", "entity"], [*_TYPE, *LAYER, "kind"]),
]
NOT_A_NAME = keys("""admin region state province country county district department territory
    area zone continent land bundesland kreis pays région département país provincia estado manager
    contact owner user first last product item file""")
"""Words that make a name that of something other than the site: admin_name."""
PROJECTED = keys("easting northing eastings northings rechtswert hochwert utm utmx utmy")
"""Coordinates that are in metres unless they say otherwise."""
UNLIMITED = keys("""unlimited uncapacitated inf infinite infinity nolimit unbegrenzt illimité
    illimitée ilimitado ilimitada""")
UNIT_COUNT = [*_UNITS, *_compounds(keys("number no num anzahl nombre número"), _UNITS)]
WORK = frozenset(keys("available labour labor bench technician tech max work verfügbare"))
"""Beside a unit of hours, these name a capacity."""
AREA = keys("area size floorarea floorspace space footprint fläche surface superficie")

STATUSES = {
    word: status
    for status, text in {
        "must_open": """mustopen mustbeopen muststayopen mustkeep mustuse fixed fix fixedopen forced
            force forceopen forcedopen mandatory required keep keepopen alwaysopen locked committed
            pflicht gesetzt fest obligatoire imposé obligatorio fijo""",
        "existing": """existing exists current currentlyopen incumbent bestehend bestand vorhanden
            existant actuel existente actual""",
        "excluded": """excluded exclude closed close mustclose forceclosed forcedclosed forbidden
            banned blocked inactive unavailable notavailable rejected disabled ausgeschlossen
            geschlossen gesperrt inaktiv exclu fermé interdit excluido cerrado inactivo""",
        "available": """available candidate potential optional possible consider free new proposed
            planned option greenfield canopen allowed eligible include included enabled active open
            operational kandidat neu möglich geplant aktiv offen candidat potentiel nouveau actif
            ouvert disponible candidato potencial nuevo activo abierto""",
    }.items()
    for word in keys(text)
}
"""What a cell says of a candidate, or a header does of those that it marks with a yes."""
SWITCHES = keys(
    "available canopen allowed eligible include included enabled active aktiv disponible"
)
"""Headers under which a no excludes a site."""
STATUS = [
    *(_STATUS := keys("status statut état estado rule decision availability constraint zustand")),
    *_compounds(PLACE, _STATUS),
]

_EVENT = keys("""ticket rma return order case claim repair workorder incident request shipment
    invoice transaction delivery parcel tracking serial salesorder auftrag auftrags beleg retoure
    retouren vorgang vorgangs commande dossier retour pedido devolución factura""")
_DATE = keys("date datum fecha data datetime timestamp day tag jour 日期")
EVENTS = frozenset([*_EVENT, *SHIPMENTS, *keys("transactions log lines cases")]) - {
    *keys("retouren return retour retoure repair")
}
"""In a table's name, these say that it is a log."""
DATE = frozenset(keys("date datum fecha datetime timestamp 日期"))
SITE_WORDS = frozenset([*PLACE, *KIND_OF])
LOG_ROLES = {
    "ticket": [*_compounds(_EVENT, [*_NUMBER, "line"]), *keys("rma ticket case claim auftrag")],
    "date": [
        *_DATE,
        *_compounds([*_EVENT, *keys("returned received created posting eingangs buchungs")], _DATE),
        *_compounds(keys("ship shipped creation opened document purchase réception"), _DATE),
        *keys("created createdat createdon received receivedon returnedon returnedat erstelltam"),
        *keys("week woche kw semaine semana weekstart weekending month monat mois mes yearmonth"),
        *keys("quarter quartal trimestre period periode período"),
    ],
    "year": keys("year yr fy fiscalyear jahr geschäftsjahr année exercice año ano anno 年份"),
    "scenario": keys("scenario scenarioname scenarioid szenario escenario version variant"),
}
"""Columns that tell the rows of one site apart."""
BASE_SCENARIO = keys("base baseline basecase actual actuals current asis basis ist réel real")
MAYBE_NAME = keys("""description city town stadt ort ville commune ciudad localidad municipio
    place text address adresse dirección 城市""")
POSITION = keys("""position coordinates coords coordinate geolocation location latlon latlong
    latlng lonlat lnglat longlat latitudelongitude gps geo geopoint geom geometry thegeom wkt
    point koordinaten coordonnées coordenadas ubicación xy""")

NO_POSITION = keys("""range margin min max price cost rate ratio share size dimensions interval
    weight score spanne bereich plage rango""")

PRODUCT_ROLES = {
    "product": [*SITE_ROLES["product"], *_NAME, "id", "code"],
    "repair_hours": [
        *_compounds(keys("repair reparatur réparation reparación service"), _HOURS),
        *keys("hoursperrepair repairminutes tk"),
        *_HOURS,
        "minutes",
    ],
}
_FROM = keys("from origin source von start quelle de origine départ origen desde")
_TO = keys("to destination dest target nach ziel à vers arrivée destino hasta hacia")
_TRIP = keys(
    """transport travel transit lane trip roundtrip oneway shipping freight drive driving fahr
    trajet transporte"""
)
LANE_ROLES = {
    "from": [*_FROM, *_compounds(_FROM, ["id", "code", "name", *PLACE])],
    "to": [*_TO, *_compounds(_TO, ["id", "code", "name", *PLACE])],
    "cost": [
        *_COST,
        *_compounds(_TRIP, _COST),
        *keys("costperreturn unitcost price rate preis freight tariff tarif fracht flete"),
    ],
    "hours": [
        *_HOURS,
        *_compounds(_TRIP, [*_HOURS, "days", "minutes"]),
        *keys("leadtime laufzeit minutes"),
    ],
    "distance": [
        *(DISTANCE := keys("distance distances dist entfernung entfernungen distanz distancia")),
        *_compounds([*_TRIP, *keys("road route total straßen routière")], DISTANCE),
        *keys("distancias distanza strecke 距离"),
    ],
    "allowed": keys("allowed allow permitted erlaubt zulässig autorisé permis permitido"),
}
LANE_FILLER = {
    *_TRIP,
    *keys("road route total avg average estimated est unit transportation of de"),
}

TABLE_NAMES = {
    "sites": keys("sites site locations standorte sitios ubicaciones lieux"),
    "products": keys("products product produkte produits productos"),
    "lanes": keys("lanes lane routes strecken relationen liaisons trajets rutas"),
    "volumes": keys("""volumes volume returns demand demands retouren mengen bedarf nachfrage
        retours demande devoluciones demanda"""),
    "settings": keys("settings parameters einstellungen parameter paramètres parámetros ajustes"),
    **KINDS,
}

NO_INPUT = frozenset(
    keys("""result results output outputs solution solutions summary report dashboard chart pivot
    readme notes instructions legend ergebnis ergebnisse lösung auswertung résultats resultados
    solución flows assignment assignments allocation vehicle vehicles fleet truck trucks
    fahrzeuge véhicules vehículos""")
)
"""In a table's name, these say that it is no part of the network."""
VALUE = keys("value values wert valeur valor")
YES = keys("yes y true 1 ja j wahr oui vrai sí verdadero allowed")
NO = keys("no n false 0 nein falsch non faux falso barred forbidden blocked")
TOTAL = keys("""total totals grandtotal subtotal sum summe gesamt gesamtsumme gesamtergebnis
    zwischensumme insgesamt ergebnis totalgénéral soustotal somme totaux totales suma totale totaal
    合计 总计 合計 итого""")
WHOLE = {*TOTAL, "all", "alle", "tous", "todos"}
AVERAGE = keys("average avg durchschnitt mittelwert moyenne promedio")
UNIT = keys("unit units uom timeunit einheit unité unidad currency währung devise moneda")
FREQUENCY = keys("period per frequency basis timeperiod periode zeitraum période período")
"""Headers of a column that may say month or year for each row."""
