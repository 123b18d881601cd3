"""Whatever is done to a planner's files, they are read or refused, and never crash the reader."""

import random
from contextlib import suppress

import pytest

from rlnet.errors import InputError
from rlnet.files.reading.summary import sentences
from rlnet.web.importing import choosing, previews
from tests.support.lists import drafted

TABLES = {
    "stores": "Store,Lat,Lon,Returns per month\nS1,41,-87,900\nS2,39,-86,700",
    "customers": "Customer,Demand\nS1,900\nS2,700",
    "depots": "Depot,Lat,Lon,Capacity,Rent,Status\nD1,41,-88,9000,5,Existing\nD2,40,-83,8000,6,New",
    "Fixed cost": "Depot,Cost,Must open\nD1,5,yes\nD2,6,no",
    "km": ",D1,D2\nS1,60,510\nS2,300,280",
    "routes": "From,To,Miles,Time\nS1,D1,5,1\nS1,D2,6,1\nS2,D1,7,2\nD2,S2,8,2",
    "export": "RMA,Date,Store,Product,Qty\nR1,2025-01-01,S1,a,1\nR2,2025-03-09,S1,b,2\nR3,,S2,a,1",
    "past": "id,x,y,Year,Scenario,Qty\nS1,1,1,2024,Base,1\nS1,1,1,2025,Base,2\nS1,1,1,2025,Hi,3",
    "Returns": ",1,2\n1,40,30\n2,70,50\n3,20,10",
    "Transport cost": ",1,2\n1,2,8\n2,5,4\n3,7,1",
    "Sheet1": "To,N,S,Capacity,Cost\nA,2,5,150,9\nB,8,4,200,9\nDemand,70,120",
    "network": "Node,Tier,x (m),y (m),Demand,Cost\nA,Farm,1,1,5,\nB,Dairy,2,2,,7",
    "Data": "Store,x,y,Jan,Feb,Mar,Apr,,Depot,x,y\nS1,1,1,1,2,3,4,,D1,2,2\nS2,2,2,1,2,3,4,,,,",
}
CELLS = ["", "0", "-1", "x", "NaN", "1e300", "2025", "Total", "Demand", "S1", "1", "inf", "12:30"]
CHOICES = [
    *({}, {}, {"candidates": "all"}, {"skip_bad_rows": True}, {"answers": {"rows_are": "tickets"}}),
    *({"answers": {"missing_lanes": "barred"}}, {"settings": {"period": "day"}}),
    *({"columns": {role: 2}} for role in ("date", "year", "ticket", "capacity", "status", "id")),
]
CONTENTS = ["sites", "facility", "volumes", "details", "lanes", "distance", "products", "settings"]


def spoilt(text, draw):
    rows = [line.split(",") for line in text.split("\n")]
    for _ in range(draw.randrange(3)):
        row, way = draw.choice(rows), draw.randrange(5)
        place = draw.randrange(len(row))
        if way == 0 and len(rows) > 1:
            rows.remove(row)
        elif way == 1:
            rows.append(list(row))
        elif way == 2:
            for cells in rows[1:]:
                cells[place : place + 1] = [""]
        else:
            row[place] = draw.choice(CELLS)
    return "\n".join(map(",".join, rows))


@pytest.mark.parametrize("seed", range(40))
def test_spoilt_files_are_read_or_refused(seed):
    draw = random.Random(seed)
    names = draw.sample(list(TABLES), draw.randint(1, 4))
    files = {f"{name}.csv": spoilt(TABLES[name], draw) for name in names}
    said = {draw.choice(names): draw.choice(CONTENTS)} if draw.random() < 0.3 else {}
    found = drafted(files, contents=said, **draw.choice(CHOICES))
    assert all(sentence.endswith(".") for sentence in sentences(found))
    assert len(previews.previews(found.tables)) == len(found.tables)
    assert len(choosing.decisions(found.decisions, {})) == len(found.decisions)
    with suppress(InputError):
        assert len(found.network().stores) > 0
