from rlnet.phrases import counted, joined, listing


def test_a_count_takes_its_plural():
    assert [counted(n, "store") for n in (0, 1, 2992)] == ["0 stores", "1 store", "2,992 stores"]


def test_a_long_list_is_cut_short():
    assert listing(range(1, 1004), most=3) == "1, 2, 3 and 1,000 more"


def test_names_with_commas_stay_apart():
    names = ["Allentown, PA", "Dallas, TX", "Reno"]
    assert joined(names) == "Allentown, PA; Dallas, TX and Reno"
    assert listing(names, most=2) == "Allentown, PA; Dallas, TX and 1 more"
    assert joined(["A (1,200)", "B", "C"]) == "A (1,200), B and C"
