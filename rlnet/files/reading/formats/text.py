"""From bytes to text."""

import codecs
import re
import unicodedata

from rlnet.errors import InputError
from rlnet.files.reading.findings import Findings, quoted
from rlnet.files.reading.formats.code_pages import code_page, telling_word, unknown_encoding

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 100_000
_INVISIBLE = re.compile("[\x00\x1a\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_CONTROL = re.compile("[\x01-\x08\x0e-\x19\x1c-\x1f]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


def decode(data: bytes, file: str, encoding: str | None, findings: Findings) -> str:
    """The file's text, composed, and with one kind of line end."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if data.startswith(codecs.BOM_UTF8):
        data, encoding = data.removeprefix(codecs.BOM_UTF8), None
    if known := marked or encoding or _unmarked_utf16(data):
        try:
            text = data.decode(known)
            text.encode()
        except UnicodeError:
            raise unknown_encoding(f"the file is not valid {known}") from None
    else:
        _refuse_binary(data[:_SAMPLE].decode("latin-1"))
        text = _detect(data, file, findings)
    _refuse_binary(text[:_SAMPLE])
    return tidy(text)


def tidy(text: str) -> str:
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.replace("\xa0", " ")
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text))


def _refuse_binary(sample: str) -> None:
    if len(_CONTROL.findall(sample)) > 0.01 * len(sample) or sample.startswith("%PDF"):
        raise InputError("this is not a table. Save the list as CSV, xlsx, xls or ods")


def _unmarked_utf16(data: bytes) -> str | None:
    """Separators and digits leave a zero in every other byte."""
    even, odd = data[:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
    if abs(even - odd) <= min(len(data), _SAMPLE) / 8:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _detect(data: bytes, file: str, findings: Findings) -> str:
    text = data.decode("utf-8", "surrogateescape")
    if not (strays := len(_STRAY_BYTE.findall(text))):
        return text
    sound = len(text) - len(text.encode("ascii", "ignore")) - strays
    if sound >= 2 * strays:
        findings.note(file, "read as UTF-8, with a few letters in the code page cp1252")
        return _STRAY_BYTE.sub(
            lambda m: bytes([ord(m[0]) & 0xFF]).decode("cp1252", "replace"), text
        )
    page = code_page(data)
    text = data.decode(page, "replace")
    example = telling_word(text, page)
    shown = f", as in {quoted(example)}" if example else ""
    findings.note(file, f"read in the code page {page}{shown}", "encoding", encoding=page)
    return text
