"""A planner's own buildings: that the screen agrees with itself, and shows all that it says."""

from playwright.sync_api import expect

from tests.browser.test_import import accept, add
from tests.support.browser import button, open_plan, settle, solve, total_cost, wait_for_state

FILES = {
    "stores.csv": """Store,Lat,Lon,Returns
Hamburg,53.55,9.99,300
Berlin,52.52,13.40,400
Köln,50.94,6.96,250
München,48.14,11.58,350
""",
    "buildings.csv": """Warehouse,Lat,Lon,Capacity,Rent
Hannover,52.37,9.73,1300,9000
Nürnberg,49.45,11.08,2000,20000
Kassel,51.31,9.49,2000,25000
""",
}
CLIPPED = """cells => cells
    .filter((cell) => cell.scrollWidth > cell.clientWidth || cell.scrollHeight > cell.clientHeight)
    .map((cell) => cell.textContent)"""


def test_a_what_if_after_a_live_change_is_priced_against_that_change(page, server):
    open_plan(page, server.url)
    add(page, FILES)
    accept(page, "4 stores")
    solve(page)
    expect(page.locator("#rules")).not_to_contain_text("at most 1 unit")
    expect(page.locator("#facilities + small")).to_have_text("of 3")
    expect(page.locator("#table")).to_contain_text("100.0%")
    expect(page.locator("#table")).to_contain_text("Capacity (returns)")
    assert page.locator("#table .ag-cell").evaluate_all(CLIPPED) == []
    assert page.evaluate("dashAgGridFunctions.formatNumber(0.9999, 'share')") == "99.9%"

    page.get_by_label("Promised turnaround").fill("90")
    expect(page.locator("#status")).to_contain_text("Live: ")
    wait_for_state(page, "done")
    page.get_by_label("Transport cost").first.fill("0.001")
    expect(page.locator("#status")).to_contain_text("Transport cost")
    wait_for_state(page, "done")
    settle(page)
    live = total_cost(page)
    page.locator("#table").get_by_text("Hannover").click()
    button(page, "Close this site").click()
    expect(page.locator("#map .legend")).to_be_hidden()
    expect(page.locator("#rules")).to_contain_text("Hannover is closed")
    solve(page)
    expect(page.locator("#status .run-name")).to_contain_text("Run 3: ")  # the Live one is Run 2
    said = page.locator("#what-if").inner_text()
    assert any(f"costs {total_cost(page) - live + n:,.0f} " in said for n in (-1, 0, 1)), said

    button(page, "Pin").click()
    settle(page)
    page.get_by_role("link", name="Compare", exact=True).click()
    expect(page.locator(".pin")).to_contain_text("a year")


def test_nothing_of_the_last_network_stays_and_a_narrow_window_hides_nothing(page, server):
    page.set_viewport_size({"width": 800, "height": 768})
    open_plan(page, server.url)
    page.get_by_label("Sample").select_option("today")
    expect(page.locator("#network-size")).to_contain_text("60 stores")
    solve(page)
    expect(button(page, "Plan for queues")).to_be_visible()
    assert page.locator(".advice span").evaluate_all(CLIPPED) == []
    page.locator("#table").get_by_text("Dortmund (F3)").click()
    expect(page.locator("#site-card")).to_be_visible()

    add(page, FILES)
    expect(page.locator("#import-totals")).to_be_in_viewport()
    assert top(page, "#import-totals") < top(page, "#import-tables")
    button(page, "Use this network").click()
    expect(page.locator("#total-cost")).to_have_text("\N{EN DASH}")
    assert not page.locator("#queues").is_visible()
    assert not page.locator("#splits").is_visible()
    settle(page)
    expect(page.locator("#site-card")).to_be_hidden()
    expect(page.locator("#network-facts details p").last).not_to_have_css("margin-top", "0px")


def top(page, selector):
    return page.locator(selector).bounding_box()["y"]
