import pytest

from tests.support.lists import faults, remarks, sites


def listed(name):
    return f"name,lat,lon\n{name},31.2,121.5\n"


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((e, "Zürich 南园") for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        *(("cp1252", n) for n in ("Köln", "València", "ÉVRY", "Straße", "Århus", "São João")),
        *(("cp1252", n) for n in ("L’Haÿ", "Größe", "Conceição", "Shop – North", "Nº 5", "Éze")),
        *(("gbk", n) for n in ("南园", "北京", "上海", "广州仓库", "深圳A店", "成都", "武汉")),
        *(("shift_jis", n) for n in ("東京", "大阪店", "さいたま", "横浜センター", "札幌")),
        ("cp949", "서울"),
        ("cp1251", "Москва"),
        ("cp1250", "Łódź"),
        ("mac_roman", "Düsseldorf"),
        ("cp850", "München"),
    ],
)
def test_one_short_name_is_enough_to_find_the_encoding(encoding, name):
    assert sites(listed(name).encode(encoding))["name"].tolist() == [name]


def test_a_code_page_is_said_and_can_be_overruled():
    data = listed("Plzeň").encode("cp1250")
    assert "code page" in remarks(data)
    assert sites(data, encoding="cp1250")["name"].tolist() == ["Plzeň"]
    assert "not valid utf-8" in faults(data, encoding="utf-8")


def test_a_stray_western_letter_in_utf8_is_kept():
    data = listed("Zürich 南园").encode() + "Köln,50.9,6.9\n".encode("cp1252")
    assert sites(data)["name"].tolist() == ["Zürich 南园", "Köln"]


def test_separate_accents_and_no_break_spaces_read_as_plain_ones():
    assert sites(listed("Bad\xa0Ko\u0308nig"))["name"].tolist() == ["Bad König"]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_lines_are_counted_with_any_line_end(end):
    assert "line 3: B has no position" in faults(end.join(["id,x,y", "A,1,2", "B,,"]))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7 stream", "not a table"),
        (b"\x89PNG\r\n\x1a\n\x01\x02\x03\x04", "not a table"),
        (b"<html><table>", "HTML"),
        (b'{"type": "FeatureCollection"}', "JSON"),
        (b"PK\x03\x04 cut", "damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1 cut", "cannot be read"),
    ],
)
def test_what_is_no_table_is_named(data, cause):
    assert cause in faults(data)


def test_text_that_fits_two_encodings_is_a_question():
    data = listed("물방개 나라").encode("cp949")
    assert "Korean (cp949) or Chinese (gbk)" in faults(data)
    assert sites(data, encoding="cp949")["name"].tolist() == ["물방개 나라"]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1250", "Zlín, Plzeň, Děčín"),
        ("cp1250", "Kraków, Gdańsk"),
        ("cp1250", "Pécs, Győr"),
        ("cp1250", "Bacău, Iaşi"),
        ("cp1250", "Šibenik, Kočevje"),
        ("cp1254", "Kadıköy, Muğla"),
        ("cp1253", "Αθήνα, Βόλος"),
        ("cp1252", "Liège, Logroño, Forlì, Simões, Køge, Garðabær"),
    ],
)
def test_pages_that_share_their_codes_are_told_apart_by_spelling(encoding, names):
    assert sites(listed(f'"{names}"').encode(encoding))["name"].tolist() == [names]


def test_the_note_shows_a_word_that_another_page_would_spoil():
    assert "as in 'Køge'" in remarks(listed("Malmö Køge").encode("cp1252"))


@pytest.mark.parametrize(
    ("page", "towns"),
    [
        ("cp1255", "תל אביב,ירושלים,חיפה,באר שבע"),
        ("cp1257", "Rīga,Liepāja,Jēkabpils,Cēsis,Jūrmala"),
        ("cp1257", "Klaipėda,Šiauliai,Panevėžys,Marijampolė"),
        ("cp1257", "Pärnu,Võru,Jõhvi,Põlva"),
        ("cp1252", "Besançon,Nîmes,Châlons,Angoulême,Goiânia"),
        ("cp1251", "москва,казань,самара,тверь,омск"),
    ],
)
def test_hebrew_and_baltic_are_told_from_their_neighbours(page, towns):
    text = "name,x,y\n" + "".join(f"{town},1,{n}\n" for n, town in enumerate(towns.split(",")))
    assert sites(text.encode(page))["name"].tolist() == towns.split(",")
