import pytest

from rlnet import InputError, Settings
from rlnet.analysis import words
from rlnet.figures.formats import whole_percent
from rlnet.web import fields
from rlnet.web.glossary import plainly
from rlnet.web.plan.results import tables
from tests.support.by_hand import front_of, three_stores


def test_a_message_calls_a_rule_what_the_screen_calls_it():
    said = plainly("max_units is 0 at north_dock. Raise max_units or max_facilities.")
    assert said == (
        "“Most units” (max_units) is 0 at north_dock. "
        "Raise “Most units” or “Most open facilities” (max_facilities)."
    )


@pytest.mark.parametrize(("share", "text"), [(0.797, "79%"), (0.29, "29%"), (1 - 1e-12, "100%")])
def test_a_share_short_of_safe_does_not_read_as_safe(share, text):
    assert whole_percent(share) == text


def test_a_candidate_without_a_cost_shows_the_one_assumed():
    network = three_stores(default_fixed_cost=150).with_sites({"R": {"fixed_cost": None}})
    assert tables.candidates(network)[1]["fixed_cost"].tolist() == [100, 120, 150]


def test_a_decimal_comma_is_answered_with_what_to_type():
    with pytest.raises(InputError) as refusal:
        Settings(alpha=fields.typed("0,8"))
    assert fields.complaints(refusal.value.faults)["alpha"].endswith("use a point for decimals.")


def test_an_amount_has_no_needless_decimals_but_a_promise_keeps_its_own():
    amounts = map(words.number, (1234.5, 283.68, 99.97, 67.62, 9.618, 5.0, 0.0803))
    assert " ".join(amounts) == "1,234 284 100 67.6 9.62 5 0.08"
    assert words.promise(three_stores(expected_cycle_hours=36.25)) == "36.25 hours"


def test_a_column_has_decimals_only_if_its_figures_need_them():
    plan = front_of(three_stores(lanes={"AP": (1.23, 0)})).cheapest()
    formats = {column["field"]: str(column) for column in tables.stores(plan)[0]}
    assert ",.0f" in formats["quantity"]
    assert ",.1f" in formats["cost"]


def test_a_loose_gap_is_not_passed_off_as_a_proof():
    assert [words.proven(gap) for gap in (0.004, 0.8, None)] == ["0.40%", "–", "–"]
