"""How long a click on the front takes to redraw the map, in a real browser."""

import tempfile

import numpy as np
import pandas as pd

import rlnet
from rlnet.runs import Runs
from rlnet.solver import Options
from tests.support.browser import chromium, marker, settle, watched_page
from tests.support.server import finished, serving

CLICKS = 15
SOLVE_SECONDS = 20
# From the press of the button to the first frame after Plotly has drawn the map, and to the first
# after the total cost has changed.
STOPWATCH = """() => {
    const map = document.querySelector("#map .js-plotly-plot");
    const total = () => document.getElementById("total-cost").textContent;
    const before = total();
    let pressed;
    addEventListener("mousedown", (e) => (pressed = e.timeStamp), { capture: true, once: true });
    const painted = (done) =>
        requestAnimationFrame(() => setTimeout(() => done(performance.now() - pressed)));
    const totalled = (done) => {
        setTimeout(done, 5000, NaN); // two plans may show the same total
        const watch = new MutationObserver(() => {
            if (total() === before) return;
            watch.disconnect();
            painted(done);
        });
        const changes = { subtree: true, childList: true, characterData: true };
        watch.observe(document.getElementById("headline"), changes);
    };
    window.redrawn = Promise.all([
        new Promise((done) => map.once("plotly_react", () => painted(done))),
        new Promise(totalled),
    ]);
}"""


def continental() -> rlnet.Network:
    """3,000 stores and 85 candidates in towns across the United States."""
    drawn = rlnet.generate(stores=3000, facilities=85, products=1, side=1, clusters=60, seed=1)
    sites: pd.DataFrame = drawn.sites
    sites = sites.assign(lon=-123 + 50 * sites["x"], lat=28 + 20 * sites["y"], x=np.nan, y=np.nan)
    settings = rlnet.Settings(unit_capacity_hours=drawn.unit_hours)
    return drawn.replace(sites=sites, settings=settings)


def click_seconds(page) -> np.ndarray:
    """A row for each click: to the map, and to the total."""
    seconds = []
    for share in np.random.default_rng(0).permutation(np.linspace(0, 1, CLICKS)):
        pixel = marker(page, "front", "Plans", share)["pixel"]
        page.mouse.move(*pixel)
        page.evaluate(STOPWATCH)
        page.mouse.click(*pixel)
        seconds.append(page.evaluate("window.redrawn"))
        settle(page)
    return np.array(seconds) / 1000


def main() -> None:
    networks = {"80 × 20 × 3, on a square": rlnet.generate(3), "3,000 × 85 × 1": continental()}
    print("| Stores × candidates × products | Plans | Map, median (s) | Slowest | Total cost |")
    print("| --- | ---: | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as folder, serving(folder) as server, Runs(folder) as runs:
        for name, network in networks.items():
            run = finished(runs, runs.submit(network, Options(time_limit=SOLVE_SECONDS)))
            with chromium() as browser, watched_page(browser) as page:
                page.goto(f"{server.url}/?run={run.id}")
                marker(page, "map", "Open, with units", 0)
                settle(page)
                seconds = click_seconds(page)
            (to_map, to_total), slowest = np.nanmedian(seconds, axis=0), seconds[:, 0].max()
            figures = f"{to_map:.2f} | {slowest:.2f} | {to_total:.2f}"
            print(f"| {name} | {run.summary.plans:,} | {figures} |")


if __name__ == "__main__":
    main()
