"""From bytes to text."""

import codecs
import re
import unicodedata
from collections.abc import Callable
from functools import partial

from rlnet.errors import InputError
from rlnet.files.reading.findings import Findings, Question, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 100_000
_CONVINCING = 0.7
_INVISIBLE = re.compile("[\x00\x1a\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_CONTROL = re.compile("[\x01-\x08\x0e-\x19\x1c-\x1f]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_FOREIGN_WORD = re.compile(r"[A-Za-z]{0,30}(?:[^\x00-\x7f][A-Za-z]{0,30})+")
_SIGNS = "€£¥°ºª–—‘’“”„«»\xa0®©™µ²§·…´"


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
            raise _unknown_encoding(f"the file is not valid {known}") from None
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


def _unknown_encoding(cause: str) -> InputError:
    cause += "; name its encoding, or save it as UTF-8"
    return InputError([Question(cause, field="encoding", flags="--encoding NAME")])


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
    page = _code_page(data)
    text = data.decode(page, "replace")
    example = "".join(_FOREIGN_WORD.findall(text[:_SAMPLE])[:1])
    findings.note(
        file, f"read in the code page {page}" + f", as in {quoted(example)}" * bool(example)
    )
    return text


def _code_page(data: bytes) -> str:
    """The page in which the words look most like words.

    A site list has too few letters for a statistical detector, which gets the rarer pages only.
    """
    sample = b"\n".join([line for line in data.splitlines() if not line.isascii()][:300])
    scores = {}
    for page, likeness in _PAGES.items():
        try:
            words = set(_FOREIGN_WORD.findall(sample.decode(page)[:_SAMPLE]))
        except UnicodeError:
            continue
        scores[page] = sum(map(likeness, words)) / max(len(words), 1)
    best = max(scores, key=scores.__getitem__)
    if best == "gb18030" and scores.get("cp949") == scores[best] and _is_korean(sample):
        best = "cp949"
    if scores[best] >= _CONVINCING:
        return best
    from charset_normalizer import from_bytes

    if match := from_bytes(sample[:_SAMPLE]).best():
        return match.encoding
    raise _unknown_encoding("the file's letters fit no known encoding")


def _well_cased(word: str) -> bool:
    word = word.replace("ß", "")
    return word.isupper() or word[1:] == word[1:].lower()


def _latin(letters: str, word: str) -> float:
    foreign = [char for char in word if not char.isascii()]
    accented = [char for char in foreign if char not in _SIGNS]
    if not accented:
        inside = re.search(r"[a-zA-Z][^\x00-\x7f’´\xa0–—·][a-z]|[£¥][a-z]", word)
        return 0.2 if inside or len(foreign) > 2 else 1.0
    if any(char.lower() not in letters for char in accented) or not _well_cased(word):
        return 0.0
    return 1.0 if len(foreign) <= 0.67 * len(word) or word in "àÀéÉèåÅ" else 0.2


def _cyrillic(word: str) -> float:
    russian = re.fullmatch("[«№\xa0]?[А-яЁёІіЇїЄє]*[»\xa0]?", word)
    return 0.98 if russian and _well_cased(word) else 0.0


def _ideographic(page: str, common: list[tuple[int, int]], weight: float, word: str) -> float:
    """Each of these pages keeps its everyday characters in a few ranges."""
    codes = [int.from_bytes(char.encode(page, "replace")) for char in word if not char.isascii()]
    everyday = sum(
        any(low <= code <= high for low, high in common) and (page != "gb18030" or code & 0x80 > 0)
        for code in codes
    )
    # An accented letter and its neighbour also make one such character, amid Latin letters.
    amid_latin = len(codes) <= 2 and re.search("[a-z]", word)
    return weight * (0.3 + 0.7 * everyday / len(codes)) * (0.5 if amid_latin else 1)


def _is_korean(sample: bytes) -> bool:
    """Hangul shares its codes with everyday Chinese, so the commonest place words must decide."""
    korean, chinese = (set(sample.decode(page)) for page in ("cp949", "gb18030"))
    votes = len(korean & set(_USUAL_HANGUL)) - len(chinese & set(_USUAL_CHINESE))
    # Chinese text soon uses a code beyond those of Hangul.
    if votes in (-1, 0) and sum(not char.isascii() for char in korean) >= 5:
        raise _unknown_encoding("the text could be Korean (cp949) or Chinese (gbk)")
    return votes > 0


_USUAL_HANGUL = "서울부산대구인천광주전수원강남북동점시도로경기제청창고매장센터성포항안양름위지역명"
_USUAL_CHINESE = "北京东南广区路街门店仓库城口华海江河湖津宁安成都庆大连青岛号分公林阳德福建哈尔"
# A tie goes to the earlier page.
_PAGES: dict[str, Callable[[str], float]] = {
    "cp1252": partial(_latin, "àáâãäåæçèéêëìíîïñòóôõöøùúûüýÿßœðþšž"),
    "gb18030": partial(_ideographic, "gb18030", [(0xA1A1, 0xA3FE), (0xB0A1, 0xD7FE)], 1.0),
    "cp932": partial(_ideographic, "cp932", [(0x8140, 0x8396), (0x889F, 0x9872)], 1.0),
    "cp949": partial(_ideographic, "cp949", [(0xB0A1, 0xC8FE)], 1.0),
    "cp1251": _cyrillic,
    "cp950": partial(_ideographic, "cp950", [(0xA140, 0xC67E)], 0.9),
    "cp850": partial(_latin, "àáâãäåæçèéêëíîïñóôõöøùúûüß"),
    "mac_roman": partial(_latin, "àáâãäåæçèéêëíîïñóôõöøùúûüßœ"),
    "cp1250": partial(_latin, "áâäăąćçčďéęěíîłĺľńňóôöőřśşšťţúůüűýźżžß"),
}
