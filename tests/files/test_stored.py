import io
import json
import random
import shutil
import zipfile

import numpy as np
import pandas as pd
import pytest

import rlnet
from rlnet import InputError
from rlnet.errors import Note
from rlnet.files import archive, formulas, stored
from rlnet.limits import Limit
from tests.support.stored_run import FORMAT_1, RUN, assert_same_network, read_csv


@pytest.fixture(scope="module")
def front():
    return rlnet.load(RUN)


def members(data):
    with zipfile.ZipFile(io.BytesIO(data)) as opened:
        return {name: opened.read(name) for name in opened.namelist()}


def with_manifest(data, **changes):
    files = members(data)
    manifest = json.loads(files[archive.MANIFEST]) | changes
    return archive.zipped(files | {archive.MANIFEST: json.dumps(manifest).encode()})


def assert_same_front(one, other):
    assert_same_network(one.network, other.network)
    assert one.status == other.status
    pd.testing.assert_frame_equal(one.table, other.table, check_exact=True)
    for solution in range(1, len(one) + 1):
        assert np.array_equal(one.plan(solution).shares, other.plan(solution).shares)


def assert_table_holds(table, path):
    """Every column that the first release wrote. Later ones may add more."""
    written = read_csv(path, converters=dict.fromkeys(["site", "facility"], formulas.unescape))
    pd.testing.assert_frame_equal(table[written.columns], written, check_dtype=False, rtol=1e-9)


def test_a_run_of_format_1_opens_whole(front):
    assert_same_network(front.network, rlnet.read(FORMAT_1 / "network"))
    assert front.network.notes == ("Read “Ort” as the name.",)
    assert (front.status.method, front.status.reason) == ("auto", "proven")
    assert_table_holds(front.table, RUN / "front.csv")
    assert_table_holds(front.plan(8).flows, FORMAT_1 / "flows-8.csv")
    for row in front.table.itertuples():
        plan = front.plan(row.solution)
        assert (plan.total_cost, plan.tardiness) == pytest.approx((row.total_cost, row.tardiness))


@pytest.mark.parametrize("name", ["folder", "one file.rlnet"])
def test_a_saved_run_opens_after_a_move(front, tmp_path, name):
    rlnet.save(front, tmp_path / name)
    assert (tmp_path / name).is_file() == name.endswith(".rlnet")
    moved = (tmp_path / name).rename(tmp_path / "elsewhere")
    assert_same_front(rlnet.load(str(moved)), front)


def test_a_live_front_is_packed_without_its_network(front):
    data = stored.pack_front(front)
    assert not any(name.startswith("network") for name in members(data))
    assert_same_front(stored.unpack_front(data, front.network), front)


def test_a_front_is_refused_beside_another_network(front):
    with pytest.raises(InputError, match="do not fit its network"):
        stored.unpack_front(stored.pack_front(front), rlnet.generate())


def test_equal_networks_pack_to_equal_bytes_and_others_do_not(front):
    data = stored.pack_network(front.network)
    assert stored.pack_network(front.network.replace()) == data
    assert stored.pack_network(front.network.with_settings(alpha=0.71)) != data


def test_a_network_in_use_is_packed_and_unpacked_once():
    network = rlnet.generate()
    data = stored.pack_network(network)
    assert stored.pack_network(network) is data
    assert stored.unpack_network(data) is stored.unpack_network(data)
    assert_same_network(stored.unpack_network(data), network)


def test_a_newer_format_is_refused_by_name_and_left_untouched(front, tmp_path):
    run = shutil.copytree(RUN, tmp_path / "run")
    newer = with_manifest((run / stored.RUN_FILE).read_bytes(), format=7)
    (run / stored.RUN_FILE).write_bytes(newer)
    for attempt in (lambda: rlnet.load(run), lambda: rlnet.save(front, run)):
        with pytest.raises(InputError, match=r"run\.rlnet: a newer rlnet .* format 7"):
            attempt()
    assert (run / stored.RUN_FILE).read_bytes() == newer


def test_an_older_format_passes_through_each_migration_in_turn(monkeypatch):
    old = with_manifest(archive.pack("note", {"steps": []}), format=1)
    monkeypatch.setattr(archive, "FORMAT", 3)
    for step in (1, 2):
        monkeypatch.setitem(archive.MIGRATIONS, step, lambda c, n=step: {"steps": [*c["steps"], n]})
    with archive.unpacked(old, "note") as contents:
        assert contents["steps"] == [1, 2]


@pytest.mark.parametrize(("said", "kept"), [("1,234.567891", True), ("900", False)])
def test_the_assumed_size_of_format_1_keeps_its_mark_only_while_it_is_true(said, kept):
    network = rlnet.generate().with_settings(unit_capacity_hours=1234.56789123)
    notes = [f"Assumed {said} hours for the size of a unit.", "Left out old.csv."]
    old = with_manifest(stored.pack_network(network), format=1, notes=notes)
    opened = stored.unpack_network(old)
    assert opened.notes == tuple(notes if kept else notes[1:])
    assert [note.code for note in opened.notes] == ["assumed"] * kept + ["note"]


def test_a_note_is_stored_with_its_code_and_data():
    network = rlnet.generate().replace(notes=[Note("Doubled.", "converted", factor=2), "Plain."])
    first, second = stored.unpack_network(stored.pack_network(network)).notes
    assert (first, first.code, first.data) == ("Doubled.", "converted", {"factor": 2})
    assert (second, second.code) == ("Plain.", "note")


def test_every_earlier_format_has_a_migration():
    assert set(archive.MIGRATIONS) == set(range(1, archive.FORMAT))


def test_damage_anywhere_gives_a_clear_error_or_does_no_harm(front):
    data, draw, refused = stored.run_bytes(front), random.Random(1), 0
    for _ in range(300):
        at = draw.randrange(len(data))
        flipped = data[:at] + bytes([data[at] ^ 1 << draw.randrange(8)]) + data[at + 1 :]
        try:
            opened = stored.load_bytes(draw.choice([flipped, flipped, data[:at]]))
        except InputError:
            refused += 1
        else:
            assert stored.run_bytes(opened) == data
    assert refused > 200


def test_a_missing_part_is_damage(front):
    files = members(stored.run_bytes(front))
    for missing in files:
        with pytest.raises(InputError, match="damaged"):
            stored.load_bytes(archive.zipped({n: d for n, d in files.items() if n != missing}))


def test_a_pickled_array_is_never_loaded(front):
    np.save(pickled := io.BytesIO(), np.array([{}], dtype=object))
    files = members(stored.run_bytes(front)) | {"designs.npy": pickled.getvalue()}
    with pytest.raises(InputError, match="allow_pickle"):
        stored.load_bytes(archive.zipped(files))


def test_a_file_that_unpacks_too_large_is_refused(front, monkeypatch):
    monkeypatch.setattr(archive, "UNPACKED_BYTES", Limit(100, "unpacked bytes", ""))
    with pytest.raises(InputError, match="unpacked bytes is past the limit"):
        stored.load_bytes(stored.run_bytes(front))


def test_what_is_not_a_run_is_named(front, tmp_path):
    with pytest.raises(InputError, match="is not a run"):
        rlnet.load(tmp_path)
    with pytest.raises(InputError, match=r"cannot read .*absent"):
        rlnet.load(tmp_path / "absent")
    with pytest.raises(InputError, match=r"front\.csv: this is not a stored run"):
        rlnet.load(RUN / "front.csv")
    with pytest.raises(InputError, match="a stored network, not a run"):
        stored.load_bytes(stored.pack_network(front.network))
