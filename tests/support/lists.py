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
