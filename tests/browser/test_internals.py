"""The private parts of Plotly and Dash that `assets/_internals.js` uses are still there."""

import re

import pytest

from rlnet.files.bundled import folder
from tests.support.browser import CALLBACKS, open_plan

DRAW = """async () => {
    const plot = document.body.appendChild(document.createElement("div"));
    const seen = { uid: "seen", x: [1, 2], y: [5, 9], text: ["a", "b"], mode: "markers+text" };
    const traces = [seen, { x: [3], y: [3], visible: "legendonly" }];
    await Plotly.newPlot(plot, traces, { width: 400, height: 300 });
    const corner = plot.getBoundingClientRect();
    const box = internals.markers(plot, "seen")[1].getBoundingClientRect();
    const pixel = internals.pixelOf(plot, 2, 9);
    const { group, ...origin } = internals.layer(plot, "seen");
    const { e, f } = group.getScreenCTM();
    return {
        origins: [origin, { x: e - corner.x, y: f - corner.y }],
        drawn: [box.x + box.width / 2 - corner.x, box.y + box.height / 2 - corner.y],
        pixel,
        back: internals.pointAt(plot, pixel.x, pixel.y),
        areas: [...plot.querySelectorAll("rect")].filter(internals.isPlotArea).length,
        far: internals.pixelOf(plot, 50, 9),
        labels: internals.labels(plot, "seen").map((label) => label.textContent),
        traces: internals.traces(plot).map((trace) => [...trace.y]),
    };
}"""


def test_plotly_tells_where_it_has_drawn(page, server):
    open_plan(page, server.url)
    found = page.evaluate(DRAW)
    assert [found["pixel"]["x"], found["pixel"]["y"]] == pytest.approx(found["drawn"], abs=0.5)
    assert (found["pixel"]["inView"], found["far"]["inView"]) == (True, False)
    assert (found["back"], found["areas"]) == (pytest.approx({"x": 2, "y": 9}, abs=0.01), 1)
    assert found["origins"][0] == pytest.approx(found["origins"][1], abs=0.5)
    assert (found["labels"], found["traces"]) == (["a", "b"], [[5, 9]])


def test_dash_tells_when_it_awaits_an_answer(page, server):
    open_plan(page, server.url)
    page.wait_for_function("!internals.busy()")
    page.route(CALLBACKS, lambda _: None)
    page.get_by_role("tab", name="Stores").click()
    page.wait_for_function("internals.busy()")
    page.wait_for_timeout(500)
    assert page.evaluate("internals.busy()")


def test_no_other_script_touches_a_private_part():
    private = re.compile(r"\._[a-z]|[{,] _[a-z]\w+[:, ]|\.l2p\b|\.p2l\b|dash_stores")
    scripts = {
        file.name: file.read_text(encoding="utf-8") for file in folder("assets").glob("*.js")
    }
    assert [name for name, text in scripts.items() if private.search(text)] == ["_internals.js"]
