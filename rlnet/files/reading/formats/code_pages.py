"""Which code page a text is in: the one in which its words look most like words."""

import re
from collections.abc import Callable
from functools import partial

from rlnet.errors import InputError
from rlnet.files.reading.findings import Question

_SAMPLE = 100_000
_CONVINCING = 0.7
_FOREIGN_WORD = re.compile(r"[A-Za-z]{0,30}(?:[^\x00-\x7f][A-Za-z]{0,30})+")
_SIGNS = "€£¥°ºª–—‘’“”„«»\xa0®©™µ²§·…´"
_WESTERN = "àâæçèéêëîïôùûüÿœ äöüßé áéíñóúü àáâãçéêíóôõúü àçèéíïòóúü àèéìòù åæøäöéüšž áæðéíóöúýþ"
_CENTRAL = "áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž ąćęłńóśźż áéíóöőúüű ăâîşţ čćđšž äöüß"
_BALTIC = "ąčęėįšųūž āčēģīķļņšūž äõöüšž"
"""The accented letters of each language. One word keeps to one language."""
_MISPLACED = re.compile(
    r"ñ(?![aeiouáéíóú])|õ(?!e)|ã[^eos]|[ìù]\w|è[aeiou]|^[èð]\w|(?<![aeouéà])ï|\wþ|ý|ø[ei]"
    r"|[cs]z\w*ê|ê(?:[cd]|\w*z)|[ie]æ$|£[a-zó]|[a-z][ºª][a-z]|^ª\w"
    r"|[âêîû]j|j[âêîû]|îg|[âêîû]\w*[âêîû]"
)
"""Rare in the West, but what Central European, Turkish and Latvian letters turn into."""


def unknown_encoding(cause: str) -> InputError:
    cause += "; name its encoding, or save it as UTF-8"
    return InputError([Question(cause, field="encoding", flags="--encoding NAME")])


def telling_word(text: str, page: str) -> str:
    """A word by which to check the page: if there is one, a word that its neighbour would spoil."""

    def tells(word: str) -> bool:
        data = word.encode(page, "replace")
        return data.decode("cp1252", "replace") != data.decode("cp1250", "replace")

    return max(_FOREIGN_WORD.findall(text[:_SAMPLE]), key=tells, default="")


def code_page(data: bytes) -> str:
    """A list has too few letters for a statistical detector, which gets the rarer pages only."""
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
    if best == "cp1250" and {"ä", "õ"} <= _accented(sample) <= set("äõöüðþ"):
        best = "cp1257"  # Estonian: Hungarian, whose ő has the code of õ, has no ä.
    if scores[best] >= _CONVINCING:
        return best
    from charset_normalizer import from_bytes

    if match := from_bytes(sample[:_SAMPLE]).best():
        return match.encoding
    raise unknown_encoding("the file's letters fit no known encoding")


def _accented(sample: bytes) -> set[str]:
    return {char for char in sample.decode("latin-1").lower() if not char.isascii()}


def _well_cased(word: str) -> bool:
    word = word.replace("ß", "")
    return word.isupper() or word[1:] == word[1:].lower()


def _latin(alphabets: str, word: str) -> float:
    foreign = [char for char in word if not char.isascii()]
    accented = [char for char in foreign if char not in _SIGNS]
    if not accented:
        inside = re.search(r"[a-zA-Z][^\x00-\x7f’´\xa0–—·][a-z]|[£¥][a-z]", word)
        return 0.2 if inside or len(foreign) > 2 else 1.0
    used = {char.lower()[0] for char in accented}
    if not used <= {*alphabets, "i"} or not _well_cased(word):
        return 0.0
    if len(foreign) > 0.67 * len(word) and word not in "àÀéÉèåÅ":
        return 0.2
    return 1.0 if any(used <= {*letters, "i"} for letters in alphabets.split()) else 0.7


def _western(word: str) -> float:
    return _latin(_WESTERN, word) * (0.8 if _MISPLACED.search(word.lower()) else 1)


def _greek(word: str) -> float:
    """Lower-case Greek marks the stress of every longer word, and misread Cyrillic does not."""
    if not re.fullmatch("[Ά-ώ]+", word) or not _well_cased(word):
        return 0.0
    return 0.97 if len(re.findall("[άέήίόύώ]", word.lower())) == 1 else 0.7 * word.isupper()


def _cyrillic(word: str) -> float:
    russian = re.fullmatch("[«№\xa0]?[А-яЁёІіЇїЄє]*[»\xa0]?", word)
    return 0.98 if russian and _well_cased(word) else 0.0


def _hebrew(word: str) -> float:
    """Five letters have a form for the end of a word, and misread Cyrillic keeps no such rule."""
    letters = word.strip("\xa0₪").replace("׳", "").replace("״", "")
    if not re.fullmatch("[א-ת]*", letters) or re.search("[ךםןףץ].|[כמנצ]$", letters):
        return 0.0
    return 0.99


def _turkish(word: str) -> float:
    """Its circumflexes are rare, and have the codes of Latvian's long vowels."""
    return _latin("âçğıîöşûü", word) * (0.8 if re.search("[âîû]", word) else 1)


def _baltic(word: str) -> float:
    return _latin(_BALTIC, word) * (0.99 if set(word.lower()) & set("āēīūėųįķļņģšžčąę") else 0.9)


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
        raise unknown_encoding("the text could be Korean (cp949) or Chinese (gbk)")
    return votes > 0


_USUAL_HANGUL = "서울부산대구인천광주전수원강남북동점시도로경기제청창고매장센터성포항안양름위지역명"
_USUAL_CHINESE = "北京东南广区路街门店仓库城口华海江河湖津宁安成都庆大连青岛号分公林阳德福建哈尔"
# A tie goes to the earlier page.
_PAGES: dict[str, Callable[[str], float]] = {
    "cp1252": _western,
    "gb18030": partial(_ideographic, "gb18030", [(0xA1A1, 0xA3FE), (0xB0A1, 0xD7FE)], 1.0),
    "cp932": partial(_ideographic, "cp932", [(0x8140, 0x8396), (0x889F, 0x9872)], 1.0),
    "cp949": partial(_ideographic, "cp949", [(0xB0A1, 0xC8FE)], 1.0),
    "cp1251": _cyrillic,
    "cp950": partial(_ideographic, "cp950", [(0xA140, 0xC67E)], 0.9),
    "cp850": partial(_latin, "àáâãäåæçèéêëíîïñóôõöøùúûüß"),
    "mac_roman": partial(_latin, "àáâãäåæçèéêëíîïñóôõöøùúûüßœ"),
    "cp1250": partial(_latin, _CENTRAL),
    "cp1254": _turkish,
    "cp1253": _greek,
    "cp1255": _hebrew,
    "cp1257": _baltic,
}
