import io
import zipfile

import numpy as np
import pytest

import rlnet
from rlnet import InputError
from rlnet.files.writing import TEMPLATES, template
from tests.support.stored_run import FORMAT_1, assert_same_network

FORMS = [("net", False), ("net", True), ("net.zip", False), ("net.zip", True), ("net.xlsx", False)]


def with_every_digit():
    sites = rlnet.generate(seed=3).sites
    sites[["x", "y", "fixed_cost"]] *= np.random.default_rng(3).random((len(sites), 3))
    return rlnet.generate(seed=3).replace(sites=sites).with_settings(alpha=0.1 + 0.2)


def with_awkward_names():
    names = ["=1+1", "'=1+1", "-5", "007", "1.50", "NA", "a,b;c", 'say "x"', "Total", "上海", "1e3"]
    network = rlnet.generate(stores=len(names))
    sites = network.sites
    sites.loc[: len(names) - 1, "id"] = sites.loc[: len(names) - 1, "name"] = names
    products = network.products.assign(product=["=p", "Große Geräte", "p (3)"])
    renamed = {f"returns_p{n + 1}": f"returns_{p}" for n, p in enumerate(products["product"])}
    network = network.replace(sites=sites.rename(columns=renamed), products=products)
    return network.with_settings(currency="=EUR", period="2030")


def with_three_decimals():
    """In another file, 1.234 could be a thousand and more."""
    network = rlnet.generate(stores=2, facilities=2, plants=0)
    sites = network.sites.assign(x=[1.234, 2.345, 3.456, 4.567])
    return network.replace(sites=sites.assign(fixed_cost=[None, None, 1.125, 2.125]))


def with_empty_cells():
    network = rlnet.generate(products=1, plants=0)
    sites = network.sites.assign(returns_p1=np.nan, fixed_cost=np.nan)
    settings = network.settings.changed(default_returns=20, default_fixed_cost=900)
    return network.replace(sites=sites, products=None, settings=settings)


def with_every_rule():
    return rlnet.read(FORMAT_1 / "network")


@pytest.mark.parametrize(("name", "semicolons"), FORMS)
@pytest.mark.parametrize(
    "make",
    [with_every_digit, with_awkward_names, with_three_decimals, with_empty_cells, with_every_rule],
)
def test_a_written_network_reads_back_unchanged(tmp_path, make, name, semicolons):
    network = make()
    rlnet.write_network(network, tmp_path / name, semicolons=semicolons)
    assert_same_network(rlnet.read(tmp_path / name), network)


def test_the_lanes_of_the_last_network_do_not_join_the_next(tmp_path):
    rlnet.write_network(with_every_rule(), tmp_path)
    rlnet.write_network(rlnet.generate(), tmp_path)
    assert_same_network(rlnet.read(tmp_path), rlnet.generate())


def test_a_planners_own_network_is_not_written_over(tmp_path):
    (tmp_path / "lanes.csv").write_text("from,to\n")
    with pytest.raises(InputError, match=r"lanes\.csv"):
        rlnet.write_network(rlnet.generate(), tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["lanes.csv"]


def test_the_templates_all_describe_one_network(tmp_path):
    for name in TEMPLATES:
        (tmp_path / name).write_bytes(template(name))
    whole = rlnet.read(tmp_path / "network.xlsx")
    assert_same_network(rlnet.read(tmp_path / "network.zip"), whole)
    zipped = zipfile.ZipFile(io.BytesIO(template("network.zip")))
    for name in ("sites.csv", "products.csv", "lanes.csv"):
        assert template(name) == zipped.read(name)
    lists = {"collection": "stores.csv", "facility": "facilities.csv", "plant": "plants.csv"}
    apart = rlnet.read(
        **{kind: tmp_path / name for kind, name in lists.items()},
        settings={"unit_capacity_hours": 1800},
    )
    assert apart.sites.equals(whole.sites)
