"""A study as a planner keeps it: over changes, months, restarts and an upgrade."""

import re
import shutil
from pathlib import Path

import pandas as pd
import pytest
from playwright.sync_api import expect

import rlnet
from rlnet.files.samples import FIRST_SAMPLE
from rlnet.files.writing import write_network
from rlnet.runs import Runs
from rlnet.runs.store.database import FILE_NAME
from tests.support.browser import (
    CALLBACKS,
    button,
    open_plan,
    serving_to,
    settle,
    solve,
    total_cost,
    wait_for_state,
)
from tests.support.by_hand import three_stores
from tests.support.server import finished

MARCH = """id,name,lat,lon,returns
1,Hamburg,53.55,9.99,300
2,Berlin,52.52,13.40,400
3,Köln,50.94,6.96,250
4,München,48.14,11.58,350
5,Leipzig,51.34,12.37,100
"""
APRIL = MARCH.replace(",400", ",900") + "6,Ulm,48.40,9.99,50\n"
DEPOTS = """id,name,lat,lon,fixed_cost
N,Hannover,52.37,9.73,900
S,Nürnberg,49.45,11.08,1000
W,Kassel,51.31,9.49,2500
"""


def upload(page, files):
    sent = [{"name": n, "mimeType": "text/csv", "buffer": t.encode()} for n, t in files.items()]
    page.locator("#import-upload input").set_input_files(sent)
    expect(page.locator("#import-totals")).to_contain_text("stores")
    settle(page)
    expect(page.get_by_label("Keep my parameters")).to_be_visible(visible=len(files) == 1)
    button(page, "Use this network").click()
    expect(page.get_by_role("dialog")).to_have_count(0)
    settle(page)


def press(page, name):
    button(page, name).click()
    settle(page)


def study_menu(page, item):
    page.locator("#study button").first.click()
    page.locator("#study").get_by_text(item, exact=True).last.click()


def go_to(page, name):
    page.get_by_role("link", name=name, exact=True).click()
    settle(page)


def test_a_whole_study(page, tmp_path):
    promise, status = page.get_by_label("Promised turnaround"), page.locator("#status")
    with serving_to(page, tmp_path) as server:
        open_plan(page, server.url)
        upload(page, {"stores-march.csv": MARCH, "depots.csv": DEPOTS})
        study_menu(page, "Rename this study…")
        page.get_by_label("Name of the study").fill("Germany 2027")
        page.keyboard.press("Enter")
        expect(page.locator("#study button").first).to_contain_text("Germany 2027")

        expect(page.locator(".assumed").get_by_label("Promised turnaround")).to_have_value("30")
        promise.fill("20")
        expect(page.locator(".assumed").get_by_label("Promised turnaround")).to_have_count(0)
        solve(page)
        expect(status).to_contain_text("Run 1: stores-march")
        first = total_cost(page)
        press(page, "Pin")
        press(page, "Accept all")
        expect(page.locator(".assumed")).to_have_count(0)
        expect(page.locator("#out-of-date")).to_be_empty()
        with page.expect_download() as download:
            button(page, "Report").click()
        assert "for the transport cost" not in download.value.path().read_text(encoding="utf-8")

        page.locator("#table").get_by_text("Hannover").click()
        press(page, "Close this site")
        solve(page)
        assert total_cost(page) != first
        press(page, "Undo")
        expect(page.locator("#rules li")).to_have_count(0)
        expect(status).to_contain_text("Run 1")
        press(page, "Redo")
        expect(page.locator("#rules li")).to_have_text(["Hannover is closed"])

        upload(page, {"stores-april.csv": APRIL})
        expect(page.locator("#network-size")).to_contain_text("6 stores · 3 candidates")
        expect(promise).to_have_value("20")
        expect(page.locator("#rules li")).to_have_text(["Hannover is closed"])
        press(page, "Back to the inputs of this run")
        expect(page.locator("#network-size")).to_contain_text("5 stores")
        press(page, "Undo")
        solve(page)
        expect(status).to_contain_text("stores-april")
        press(page, "Pin")
        with page.expect_download() as download:
            button(page, "Export CSV").click()
        flows = pd.read_csv(download.value.path())
        assert flows["quantity"].sum() == pytest.approx(1950)
        assert flows["full_cost"].sum() == pytest.approx(total_cost(page), abs=0.51)

        go_to(page, "Compare")
        expect(page.locator(".pin")).to_have_count(2)
        expect(page.locator("#compare-body")).to_contain_text("Hannover is closed")
        go_to(page, "Plan")
        promise.fill("25")
        expect(status).to_contain_text("Live: Promised turnaround 25 hours")
        wait_for_state(page, "done")

    assert page.is_closed()
    page = page.context.new_page()
    with serving_to(page, tmp_path, port=server.port):
        open_plan(page, server.url)
        expect(page.locator("#study button").first).to_contain_text("Germany 2027")
        expect(page.get_by_label("Promised turnaround")).to_have_value("25")
        wait_for_state(page, "done")
        press(page, "Undo")
        expect(page.get_by_label("Promised turnaround")).to_have_value("20")

        study_menu(page, "New study…")
        page.get_by_label("Name of the study").fill("Another question")
        button(page, "Save").click()
        expect(page.locator("#study button").first).to_contain_text("Another question")
        go_to(page, "Compare")
        expect(page.locator("#page")).to_contain_text("Nothing is solved yet")
        study_menu(page, "Germany 2027")
        expect(page.locator(".pin")).to_have_count(2)
        go_to(page, "Runs")
        networks = page.locator(".ag-cell[col-id=network]")
        expect(networks.first).to_have_text("stores-april")
        expect(networks.last).to_have_text("stores-march")

        study_menu(page, "Delete this study…")
        expect(page.get_by_role("dialog")).to_contain_text("2 pinned plans")
        button(page.get_by_role("dialog"), "Delete").click()
        expect(page.get_by_label("Sample")).to_have_value(FIRST_SAMPLE)
        with Runs(tmp_path) as runs:
            assert [study.name for study in runs.studies.list()] == ["Another question"]


def test_every_address_of_the_first_release_opens(page, tmp_path):
    shutil.copy(Path(__file__).parents[1] / "runs" / "format_1" / FILE_NAME, tmp_path)
    with serving_to(page, tmp_path) as server, Runs(tmp_path) as runs:
        (pin,), (sweep,) = runs.pins.list(), runs.sweeps.list()
        page.goto(f"{server.url}/runs")
        expect(page.locator(".ag-cell[col-id=name] a")).to_have_count(4)  # the sweep is one entry
        page.get_by_label("Each value of a sweep").check()
        expect(page.locator(".ag-cell[col-id=name] a")).to_have_count(6)
        go_to(page, "Compare")
        expect(page.get_by_label("Name of the plan")).to_have_value("Fastest")
        page.goto(f"{server.url}/sensitivity?sweep={sweep.id}")
        expect(page.locator("#sweep-members li")).to_have_count(2)
        for query in ("plan=fastest", f"tardiness={pin.tardiness}", "budget=1e12"):
            open_plan(page, f"{server.url}/?run={pin.run_id}&{query}")
            assert total_cost(page) == pytest.approx(pin.total_cost, abs=0.51)
        expect(page.locator("#study button").first).to_contain_text("Earlier runs")
        open_plan(page, f"{server.url}/?run={pin.run_id}&network={sweep.members[0].network_id}")
        expect(page.get_by_label("Promised turnaround")).to_have_value("20")
        expect(page.locator("#out-of-date")).not_to_be_empty()


def test_a_drag_is_solved_live_and_is_one_step_that_fills_nothing(page, server):
    with Runs(server.data_dir) as runs:
        open_plan(
            page,
            f"{server.url}/?network={runs.put_network(rlnet.generate(stores=12, facilities=4))}",
        )
        solve(page)
        study = runs.list()[0].study_id
        box = page.get_by_label("Slide tₑ").bounding_box()
        page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 7)
        page.mouse.down()
        for share in (0.45, 0.4, 0.35, 0.3):
            page.mouse.move(box["x"] + box["width"] * share, box["y"] + 7)
            page.wait_for_timeout(200)
            settle(page)
        page.mouse.up()
        hours = page.get_by_label("Promised turnaround").input_value()
        expect(page.locator("#status")).to_contain_text(f"Live: Promised turnaround {hours} hours")
        wait_for_state(page, "done")
        assert float(hours) < 20
        assert [run.passing for run in runs.list(study)] == [True, False]
        expect(page.locator("#out-of-date")).to_be_empty()
        expect(page.locator("#front .legend")).to_contain_text("Before")

        page.keyboard.press("Control+z")
        expect(page.get_by_label("Promised turnaround")).to_have_value("30")
        expect(page.locator("#status")).to_contain_text("Run 1")

        page.get_by_label("Live").uncheck()
        settle(page)
        page.reload()
        page.get_by_label("Economies of scale").fill("0.5")
        expect(page.locator("#out-of-date")).to_contain_text("Out of date")
        expect(page.get_by_label("Slide α")).to_have_value("0.5")
        assert len(runs.list(study)) == 2


def test_sensitivity_lists_a_case_once_and_marks_the_frozen_plan(page, server):
    with Runs(server.data_dir) as runs:
        base = finished(runs, runs.submit(three_stores(), study="sensitivity"))
        sweep = runs.sweeps.submit(three_stores(), "volume", [1, 0.9], start=base.id)
    page.goto(f"{server.url}/sensitivity?sweep={sweep}")
    cases = page.locator("#held tbody th")
    expect(cases).to_have_text(["Return volume × 0.9", "Return volume × 1"])
    expect(page.locator("#overlay")).to_contain_text("Frozen")
    page.locator("#case-volume").fill("-10")
    press(page, "Try it")
    expect(page.locator("#case-error")).to_contain_text("in the table already")
    expect(cases).to_have_count(2)
    page.locator("#case-volume").fill("-20")
    expect(page.locator("#case-error")).to_be_empty()


def test_miles_convert_the_rates_in_the_form(page, server):
    open_plan(page, server.url)
    page.get_by_text("Advanced").click()
    page.get_by_label("Distance unit").select_option("mi")
    expect(page.get_by_label("Transport time")).to_have_value("0.056327")
    expect(page.locator("#rate-example")).to_contain_text("100 mi away costs 1.93 USD")
    page.get_by_label("Transport time").fill("0.05")
    expect(page.locator("#rate-example")).to_contain_text("takes 5 hours")


def test_an_upload_that_equals_a_sample_is_the_planners_own_and_can_come_again(
    page, server, tmp_path
):
    write_network(rlnet.sample("today"), file := tmp_path / "mine.zip")
    open_plan(page, server.url)
    for _ in range(2):
        button(page, "Upload").click()
        with page.expect_file_chooser() as chooser:
            button(page, "Choose files").click()
        assert page.locator("#import-upload input").input_value() == ""
        chooser.value.set_files(file)
        press(page, "Use this network")
    expect(page.get_by_label("Sample")).to_have_value("")
    expect(page.locator("#study button").first).to_contain_text("mine")
    expect(page.locator("#network-facts")).not_to_contain_text("A sample")


def paste(page, text):
    page.evaluate(
        """(text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            const how = { clipboardData, bubbles: true, cancelable: true };
            document.activeElement.dispatchEvent(new ClipboardEvent("paste", how));
        }""",
        text,
    )


def test_a_pasted_block_fills_cells_and_adds_rows(page, server):
    open_plan(page, server.url)
    button(page, "Upload").click()
    page.locator(".import-drop").wait_for()
    paste(
        page, "id\tkind\tx\ty\treturns\tfixed_cost\nA\tstore\t0\t0\t5\t\nP\tfacility\t1\t1\t\t9\n"
    )
    press(page, "Use this network")
    press(page, "Edit")
    page.locator("#edit-sites .ag-row[row-index='1'] [col-id=id]").click()
    paste(page, "x\t" * 40)
    expect(page.locator("#trouble")).to_contain_text("The block has 41 columns")
    paste(
        page, 'P\tCandidate\t"Dock\t""A"""\t2\t3\r\nB\tStore\t\t4\t5\t6\r\nC\tStore\t\t7\t8\t9\r\n'
    )
    press(page, "Save changes")
    expect(page.locator("#network-size")).to_contain_text("3 stores · 1 candidate")
    with Runs(server.data_dir) as runs:
        network = runs.network(runs.studies.list()[0].network_id)
    assert network.returns.ravel().tolist() == [5, 6, 9]
    assert re.fullmatch(r'Dock\s"A"', network.facilities["name"][0])


@pytest.mark.outage
@pytest.mark.parametrize(
    ("status", "place", "words"),
    [
        (401, "#offline", "signed out"),
        (502, "#offline", "not answering"),
        (413, "#trouble", "large"),
    ],
)
def test_a_refusal_is_told_until_its_cause_has_gone(page, server, status, place, words):
    open_plan(page, f"{server.url}/")
    page.route(CALLBACKS, lambda route: route.fulfill(status=status, body="No."))
    button(page, "Solve").click()
    expect(page.locator(place)).to_contain_text(words)
    page.unroute(CALLBACKS)
    wait_for_state(page, "idle")
    button(page, "Generate").click()
    expect(page.get_by_text(words)).to_be_hidden()


def test_no_control_is_clipped_at_800_pixels(page, server):
    clipped = """() => [...document.querySelectorAll("button, input, select, a, summary")]
        .filter((e) => e.checkVisibility({ visibilityProperty: true }))
        .filter((e) => !e.closest(".grid, .figures, .btn-check")) // these scroll, or are not drawn
        .filter((e) => {
            const { left, right } = e.getBoundingClientRect();
            const panel = (e.closest(".panel") ?? document.body).getBoundingClientRect();
            return left < panel.left - 1 || right > Math.min(panel.right + 1, innerWidth);
        }).map((e) => e.outerHTML.slice(0, 120))"""
    page.set_viewport_size({"width": 800, "height": 768})
    open_plan(page, server.url)
    page.get_by_label("Sample").select_option("today")
    settle(page)
    solve(page)
    press(page, "Pin")
    for name in ("Plan", "Compare", "Sensitivity", "Runs"):
        go_to(page, name)
        assert page.evaluate(clipped) == [], name
        assert page.evaluate("document.documentElement.scrollWidth") <= 800, name


def test_a_sample_leaves_the_planners_study_as_it_was(page, server):
    open_plan(page, server.url)
    upload(page, {"my-stores.csv": MARCH, "depots.csv": DEPOTS})
    page.get_by_label("Sample").select_option("today")
    expect(page.locator("#network-size")).to_contain_text("60 stores")
    expect(page.locator("#study button").first).to_contain_text("Germany")
    study_menu(page, "my-stores")
    expect(page.locator("#network-size")).to_contain_text("5 stores")
