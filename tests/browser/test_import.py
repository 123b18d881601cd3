import pandas as pd
import pytest
from playwright.sync_api import expect

import rlnet
from tests.support.browser import button, open_plan, settle, solve
from tests.support.lists import SETTINGS, SITES

STORES = "Our shops\n\nShop;Lat;Lon;Footfall\nNord;53,5;10,0;70\nSüd;48,1;11,6;30\nOst;;;5\n"


def add(page, files):
    sent = [{"name": n, "mimeType": "text/csv", "buffer": t.encode()} for n, t in files.items()]
    page.locator("#import-upload input").set_input_files(sent)
    expect(button(page, f"Remove {sent[0]['name']}")).to_be_visible()
    settle(page)


def upload(page, server, files):
    page.goto(server.url)
    add(page, files)


def accept(page, size):
    button(page, "Use this network").click()
    expect(page.locator("#network-size")).to_contain_text(size)
    settle(page)


def downloaded(page, tmp_path, name="Download zip"):
    with page.expect_download() as download:
        button(page, name).click()
    download.value.save_as(path := tmp_path / download.value.suggested_filename)
    return rlnet.read(path)


def cell(page, grid, row, field):
    return page.locator(f"#edit-{grid} .ag-row[row-index='{row}'] [col-id='{field}']")


def type_into(page, grid, row, field, text):
    cell(page, grid, row, field).click()
    cell(page, grid, row, field).locator("input").fill(text)


def test_an_untidy_list_of_stores_becomes_a_network(page, server, tmp_path):
    upload(page, server, {"shops.csv": STORES})
    expect(page.locator("#import-problems")).to_contain_text("line 6: Ost has no position")
    expect(button(page, "Use this network")).to_be_disabled()
    page.get_by_label("Skip bad rows").check()
    page.get_by_label("Stores as candidates").select_option("all")
    size = page.locator("#import-questions").get_by_label("Size of a unit")
    expect(size).to_have_value("150")
    page.locator("#import-questions").get_by_label("Returns at each store").fill("500")
    page.keyboard.press("Enter")
    expect(size).to_have_value("1,500")
    page.get_by_label("Role of Footfall").select_option("returns")
    expect(page.locator("#import-totals")).to_contain_text("100 returns")
    settle(page)
    size.fill("80")
    accept(page, "2 stores · 2 candidates")
    expect(page.locator("#network-facts")).to_contain_text("for a unit at each candidate")
    button(page, "Edit").click()
    expect(cell(page, "sites", 1, "name")).to_have_text("Süd")
    network = downloaded(page, tmp_path, "Download workbook")
    assert (network.returns.tolist(), network.unit_hours) == ([[70], [30]], 80)


def test_a_dropped_list_opens_the_step_and_a_suggested_size_stays_marked(page, server):
    open_plan(page, server.url)
    files = page.evaluate_handle(
        "t => { const d = new DataTransfer(); d.items.add(new File([t], 'a.csv')); return d }",
        "id,x,y,returns\nA,0,0,70\nB,5,5,30\n",
    )
    page.dispatch_event("#map", "drop", {"dataTransfer": files})
    page.get_by_label("Stores as candidates").select_option("all")
    expect(page.locator("#import-questions")).to_contain_text("Size of a unit")
    accept(page, "2 stores")
    expect(page.locator("#network-facts")).to_contain_text("hours for the size of a unit")
    page.locator(".assumed").get_by_label("Size of a unit").fill("400")
    expect(page.locator("#network-facts")).not_to_contain_text("size of a unit")
    expect(page.locator(".assumed").get_by_label("Size of a unit")).to_have_count(0)


def test_cancel_keeps_the_network_and_the_same_file_can_come_again(page, server):
    files = {"sites.csv": SITES, "settings.toml": "alpha = 3\n"}
    upload(page, server, files)
    expect(page.locator("#import-problems")).to_contain_text("settings.toml, line 1: alpha")
    button(page, "Cancel").click()
    settle(page)
    expect(page.locator("#network-size")).to_contain_text("250 stores")
    button(page, "Upload").click()
    add(page, files)
    add(page, {"settings.toml": SETTINGS, ".hidden": "{}"})
    accept(page, "2 stores · 2 candidates · 1 plant")


def test_lanes_alone_join_the_loaded_network(page, server, tmp_path):
    upload(page, server, {"sites.csv": SITES, "settings.toml": SETTINGS})
    accept(page, "2 stores")
    button(page, "Upload").click()
    add(page, {"lanes.csv": "from,to,cost\nC1,F2,7\n"})
    expect(page.locator("#import-totals")).to_contain_text("1 lane")
    accept(page, "2 stores")
    button(page, "Edit").click()
    type_into(page, "sites", 3, "id", "Dock")
    page.keyboard.press("Enter")
    settle(page)
    assert downloaded(page, tmp_path).lanes[["to", "cost"]].to_numpy().tolist() == [["Dock", 7]]


def test_sites_and_products_are_edited_under_the_same_checks(page, server, tmp_path):
    upload(page, server, {"sites.csv": SITES, "settings.toml": SETTINGS})
    accept(page, "2 stores")
    button(page, "Edit").click()
    expect(page.get_by_role("columnheader", name="Repair time (hours)")).to_be_visible()
    expect(cell(page, "sites", 0, "kind")).to_have_text("Store")
    button(page, "Remove ticked sites").press("Tab")
    page.keyboard.press("Tab")
    expect(button(page, "Add a product")).to_be_focused()
    type_into(page, "sites", 0, "x", "far")
    button(page, "Save changes").click()
    expect(page.locator("#edit-problems")).to_contain_text("Sites, row 1: x must be a number")
    type_into(page, "sites", 0, "x", "2.5")
    page.locator("#edit-sites .ag-row[row-index='4'] input[type=checkbox]").check()
    button(page, "Remove ticked sites").click()
    button(page, "Add a product").click()
    cell(page, "products", 1, "product").locator("input").fill("tablet")
    type_into(page, "products", 1, "repair_hours", "4")
    button(page, "Add a site").click()
    cell(page, "sites", 4, "id").locator("input").fill("C3")
    for field, text in {"x": "1", "y": "2", "volume-1": "6"}.items():
        type_into(page, "sites", 4, field, text)
    button(page, "Save changes").click()
    expect(page.locator("#network-size")).to_have_text("3 stores · 2 candidates · 0 plants")
    button(page, "Edit").click()
    settle(page)
    network = downloaded(page, tmp_path)
    assert network.returns.tolist() == [[10, 0], [20, 0], [0, 6]]
    assert (network.repair_hours.tolist(), network.sites["x"][0]) == ([10, 4], 2.5)


def test_a_template_downloads_and_takes_one_click_to_use(page, server, tmp_path):
    open_plan(page, server.url)
    button(page, "Upload").click()
    page.get_by_role("button", name="Templates").click()
    with page.expect_download() as download:
        page.get_by_text("(network.xlsx)").click()
    download.value.save_as(path := tmp_path / "network.xlsx")
    with page.expect_file_chooser() as chooser:
        button(page, "Choose files").click()
    chooser.value.set_files(path)
    accept(page, "3 stores · 2 candidates · 1 plant")


SHOPS = "Shop,Daily returns\nLeeds,8\nYork,6\n"
BUILDINGS = "Building,Capacity,Annual cost (£k),Labour cost\nRugby,2000,72,9\nCrewe,4000,105,9\n"


def test_stores_buildings_and_distances_go_from_upload_to_export(page, server, tmp_path):
    files = {
        "shops.csv": SHOPS,
        "buildings.csv": BUILDINGS,
        "miles.csv": ",Rugby,Crewe\nLeeds,100,70\nYork,120,95\n",
        "times.csv": "From,To,duration\nLeeds,Crewe,5400\n",
    }
    upload(page, server, files)
    expect(page.locator("th.overlooked")).to_have_text("Labour cost")
    expect(button(page, "Use this network")).to_be_disabled()
    page.get_by_label("Unit of duration").select_option("seconds")
    settle(page)
    page.get_by_label("Working days a year").fill("250")
    page.keyboard.press("Enter")
    reading = page.locator("#import-totals")
    expect(reading).to_contain_text("3,500 returns a year in all")
    expect(reading).to_contain_text("2 buildings, each taken whole, 2,000 to 4,000 returns a year")
    settle(page)
    page.get_by_label("Period of Annual cost").select_option("per quarter")
    expect(reading).to_contain_text("288,000 to 420,000 GBP a year")
    expect(page.locator("#import-questions")).to_be_empty()
    accept(page, "2 stores · 2 candidates")
    solve(page)
    with page.expect_download() as download:
        button(page, "Export CSV").click()
    flows = pd.read_csv(download.value.path())
    assert flows["distance"].round().tolist() == [113, 153]
    assert flows["full_cost"].sum() == pytest.approx(420_000 + 0.012 * 1.609344 * 282_500)
