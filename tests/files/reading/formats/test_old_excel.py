"""The xls format, built here record by record, as no dependency can write it."""

import struct

import pytest

from tests.support.lists import remarks, sites

SECTOR, SECTORS = 512, 8
"""A stream of eight sectors is the shortest that is stored in whole sectors."""
FREE, END, TABLE = -1, -2, -3


def record(kind, body=b""):
    return struct.pack("<HH", kind, len(body)) + body


def cell(row, column, value):
    place = struct.pack("<HHH", row, column, 0)
    if isinstance(value, tuple):
        return record(value[0], place + value[1])
    if isinstance(value, str):
        return record(0x204, place + struct.pack("<HB", len(value), 1) + value.encode("utf-16-le"))
    return record(0x203, place + struct.pack("<d", value))


def substream(kind, body):
    return record(0x809, struct.pack("<HH12x", 0x600, kind)) + body + record(0x0A)


def entry(name, kind, child, start, size):
    name = f"{name}\0".encode("utf-16-le")
    return struct.pack("<64sHBBiii36xiQ", name, len(name), kind, 1, FREE, FREE, child, start, size)


def xls(rows):
    def book(sheet_start):
        return substream(0x05, record(0x85, struct.pack("<IHBB", sheet_start, 0, 4, 0) + b"List"))

    cells = (cell(r, c, value) for r, row in enumerate(rows) for c, value in enumerate(row))
    stream = book(len(book(0))) + substream(0x10, b"".join(cells))
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack(
        "<16x5H6x10i", 0x3E, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, SECTOR * SECTORS, END, 0, END, 0, 0
    )
    chain = struct.pack(f"<{SECTORS + 2}i", TABLE, END, *range(3, SECTORS + 2), END)
    directory = entry("Root Entry", 5, 1, END, 0) + entry("Workbook", 2, FREE, 2, SECTOR * SECTORS)
    return b"".join(
        [
            header.ljust(SECTOR, b"\xff"),
            chain.ljust(SECTOR, b"\xff"),
            directory.ljust(SECTOR, b"\0"),
            stream.ljust(SECTOR * SECTORS, b"\0"),
        ]
    )


HEADER = ["Store No.", "Name", "Lat", "Lon", "Returns"]


def test_an_xls_sheet_is_read():
    rows = [["Our stores"], HEADER, ["007", "Łódź", 51.76, 19.46, 1.2], [8, "Köln", 50.94, 6.96, 5]]
    found = sites({"a.xls": xls(rows)})[["id", "name", "lat", "lon", "returns"]]
    assert found.to_numpy().tolist() == [rows[2], ["8", *rows[3][1:]]]


@pytest.mark.parametrize(
    "error", [(0x205, b"\x17\1"), (0x06, b"\2\0\x07\0\0\0\xff\xff" + bytes(8))]
)
def test_an_error_in_an_xls_cell_does_not_pass_unnoticed(error):
    book = xls([[*HEADER[:4], "Max units"], ["W1", "A", 50.9, 6.9, error]])
    assert "errors such as #REF! on line 2" in remarks({"a.xls": book})
