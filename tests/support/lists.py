"""Small files for the reader's tests, made in memory."""

import io
import zipfile

import pytest
import xlsxwriter

from rlnet.errors import InputError
from rlnet.files.reading import Choices, Source, draft

SITES = """id,kind,x,y,returns,fixed_cost
C1,collection,0,0,10,
C2,collection,4,3,20,
F1,facility,1,1,,500
F2,facility,5,5,,600
P1,plant,9,9,,
"""
SETTINGS = "unit_capacity_hours = 100\n"


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def drafted(files, kind=None, **choices):
    """`files` is one list's text or bytes, or several by name."""
    files = files if isinstance(files, dict) else {"list.csv": files}
    sources = [Source(name, as_bytes(content), kind=kind) for name, content in files.items()]
    return draft(sources, Choices(**choices))


def sites(files, **choices):
    """The sites of files that must read without a fault."""
    found = drafted(files, **choices)
    assert not found.faults, list(map(str, found.faults))
    return found.sites


def faults(files, **choices):
    return "\n".join(map(str, drafted(files, **choices).faults))


def remarks(files, **choices):
    return "\n".join(drafted(files, **choices).remarks)


def network(files, **choices):
    """The small network above, with some of its files replaced or added."""
    return drafted({"sites.csv": SITES, "settings.toml": SETTINGS} | files, **choices).network()


def refusal(files, **choices):
    with pytest.raises(InputError) as caught:
        network(files, **choices)
    return str(caught.value)


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def workbook(sheets, finish=None):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for n, row in enumerate(rows):
                sheet.write_row(n, 0, row)
            if finish:
                finish(sheet)
    return buffer.getvalue()


STORES = "Store,Lat,Lon,Annual returns\nS1,41.9,-87.6,900\nS2,39.8,-86.2,700\n"
DEPOTS = "Depot,Lat,Lon,Fixed cost\nD1,41.5,-88.1,9000\nD2,40.0,-83.0,8000\n"


def depots(headers, *rows):
    """A list of candidates D1, D2... with these further columns."""
    lines = [f"D{n},4{n}.5,-88.1,{row}" for n, row in enumerate(rows, start=1)]
    return "\n".join([f"Depot,Lat,Lon,{headers}", *lines])


def planned(files, **choices):
    """The network of two stores and two depots, with either list replaced or more files added."""
    choices["settings"] = {"unit_capacity_hours": 1e7} | choices.get("settings", {})
    return drafted({"stores.csv": STORES, "depots.csv": DEPOTS} | files, **choices).network()


def told(network):
    return "\n".join(network.notes)


def ods(rows, columns=""):
    """A spreadsheet of one sheet, from the XML of each row's cells."""
    names = ("office", "table", "text")
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in names)
    body = "".join(f"<table:table-row>{''.join(cells)}</table:table-row>" for cells in rows)
    content = (
        f'<office:document-content {spaces} xmlns:calcext="urn:calcext"><office:body>'
        f'<office:spreadsheet><table:table table:name="Sheet1">{columns}{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<a/>", "content.xml": content})
