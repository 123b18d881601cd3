import re

import numpy as np
import pandas as pd
import pytest

import rlnet
from rlnet.cli import main
from rlnet.paper import conclusions
from rlnet.paper.printed import PrintedModel


@pytest.mark.parametrize(
    ("example", "counts"), [(1, (216, 552, 100)), (2, (750, 2385, 225)), (3, (1340, 4980, 340))]
)
def test_the_counts_of_the_printed_model(example, counts):
    assert PrintedModel(rlnet.generate(example)).counts == counts


def test_the_printed_model_relaxes_to_its_closed_form():
    network = rlnet.generate(1)
    model, returns, trip = PrintedModel(network), network.returns, network.store_routes
    # A fraction of the largest level is the cheapest capacity, and is never short.
    an_hour = network.facility_values("fixed_cost") * 27**0.8 / (27 * network.unit_hours)
    each = trip.cost[:, :, None] + an_hour[:, None] * network.repair_hours
    parts = 0.2 * returns.sum() * network.plant_routes.cost.min(axis=1).sum()
    late = np.maximum(trip.hours.min(axis=1)[:, None] + network.repair_hours - 30, 0)
    assert model.relaxed(model.z1) == pytest.approx((each.min(axis=1) * returns).sum() + parts)
    assert model.relaxed(model.z2) == pytest.approx((late * returns).sum())


def test_a_conclusion_fails_on_a_network_that_contradicts_it():
    network = rlnet.generate(stores=12, facilities=3, seed=1)
    usual, free_units = (rlnet.solve(network.with_settings(fixed_cost_factor=f)) for f in (1, 0))
    assert next(conclusions.structure(usual))["holds"] == "yes"
    assert next(conclusions.structure(free_units))["holds"] == "no"
    dearer = rlnet.solve(network.with_settings(fixed_cost_factor=1.1))
    assert conclusions.influence("installation_cost", usual, dearer)["holds"] == "yes"
    assert conclusions.influence("transport_time", usual, dearer)["holds"] == "no"


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    assert main(["study", "--out", str(folder), "--small", "--example", "1", "--seeds", "2"]) == 0
    return folder


def test_the_study_writes_every_figure_as_a_page_that_needs_no_network(study):
    for number, fronts in {4: 3, 7: 5, 8: 5, 9: 5}.items():
        page = (study / f"figure-{number}.html").read_text(encoding="utf-8")
        assert "Plotly.newPlot" in page
        assert not re.search(r"<(script|link)[^>]*(src|href)=", page)
        assert pd.read_csv(study / f"figure-{number}.csv")["front"].nunique() == fronts


def test_table_4_lists_arrangements_of_exactly_n_units_from_cheapest_to_least_tardy(study):
    sizes, listing = pd.read_csv(study / "table-3.csv"), pd.read_csv(study / "table-4.csv")
    assert listing["total_cost"].is_monotonic_increasing
    for arrangement in listing["arrangement"]:
        units = sum(map(int, re.findall(r"\(\d+,(\d+)\)", arrangement)))
        assert units == sizes["binary_variables"][0] / sizes["candidates"][0]


def test_table_5_has_no_method_below_the_relaxation(study):
    table = pd.read_csv(study / "table-5.csv")
    for method in ("scatter", "milp", "auto"):
        assert (table[method] >= table["lp_relaxation"] * (1 - 1e-9)).all()
    assert table["milp"].tolist() == pytest.approx(table["auto"].tolist(), rel=0.005)


def test_every_method_is_timed_and_every_claim_is_tested_on_every_seed(study):
    times = pd.read_csv(study / "table-6.csv")
    assert times["method"].tolist() == ["scatter", "milp", "auto"]
    assert (times["seconds"] > 0).all()
    assert pd.read_csv(study / "conclusions.csv").groupby("seed").size().tolist() == [6, 6]


def test_the_study_refuses_at_once_to_write_over_other_files(tmp_path):
    (tmp_path / "figure-9.csv").write_text("mine")
    assert main(["study", "--out", str(tmp_path)]) == 2
    assert [path.name for path in tmp_path.iterdir()] == ["figure-9.csv"]
