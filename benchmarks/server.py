"""One server on loopback under 20 replayed browsers, and its memory over 200 runs.

A real Chromium solves and clicks once, and the requests that it makes are recorded. Each replayed
browser then sends those requests for a network of its own, and checks every total that it is shown.
"""

import argparse
import http.client
import json
import random
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import numpy as np

import rlnet
from rlnet.figures import formats
from rlnet.runs import Runs
from tests.support.browser import chromium, click_marker, open_plan, settle, solve, watched_page
from tests.support.server import Server, serving

CALLBACK = "/_dash-update-component"
MAP = "/plan/map"
EXAMPLE = 2
SECONDS_TO_SOLVE = 1
POLL_SECONDS = 0.4
SECONDS_BETWEEN_CLICKS = (1, 3)
PATIENCE_SECONDS = 600

Request = dict[str, Any]


@dataclass(frozen=True)
class Recording:
    solve: Request
    poll: Request
    redraw: list[Request]
    """What a new front sets off."""
    click: list[Request]


def record(server: Server, network_id: str) -> Recording:
    sent: list[Request] = []

    def after(prop: str) -> list[Request]:
        latest = {
            request["output"]: request for request in sent if prop in request["changedPropIds"]
        }
        return list(latest.values())

    with chromium() as browser, watched_page(browser) as page:
        page.on("request", lambda r: sent.append(r.post_data_json) if CALLBACK in r.url else None)
        open_plan(page, f"{server.url}/?network={network_id}")
        solve(page)
        (pressed,), (poll,) = after("solve.n_clicks"), after("watched.data")
        redraw = after("shown.data")
        sent.clear()
        click_marker(page, "front", "Plans", 0.3)
        settle(page)
    # The simulation waits until a choice has stood, so it is no part of the click.
    return Recording(pressed, poll, redraw, after("choice.data") + after("chosen-plan.data"))


class Planner:
    """A replayed browser. `stores` stands in for the page's own."""

    def __init__(self, server: Server, runs: Runs, recording: Recording, seed: int) -> None:
        self._runs, self._recording, self._random = runs, recording, random.Random(seed)
        self._connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=120)
        self._network = rlnet.generate(EXAMPLE, seed=seed)
        network_id = runs.put_network(self._network)
        self._stores: dict[str, Any] = {"network-id": network_id, "form-network": network_id}
        self._stores |= {"shown": None, "status-told": None, "choice": {"plan": "balanced"}}
        self._stores["plan-study"] = f"planner-{seed}"
        self._form = {
            "time_limit": SECONDS_TO_SOLVE,
            "unit_capacity_hours": self._network.unit_hours,
        }
        self.clicks: list[float] = []
        self.errors = self.mixed_up = 0

    def solve(self) -> None:
        """Press Solve, and follow the run to its end, drawing each new front."""
        run_id = self._send(self._recording.solve)["response"]["watched"]["data"]
        self._stores["watched"] = run_id
        deadline, active = time.monotonic() + PATIENCE_SECONDS, True
        while active and time.monotonic() < deadline:
            time.sleep(POLL_SECONDS)
            active = self._runs.get(run_id).active
            answer = self._send(self._recording.poll)
            if told := answer["response"].get("status-told"):
                self._stores["status-told"] = told["data"]
            if shown := answer.get("sideUpdate", {}).get("shown"):
                self._stores["shown"] = shown["data"]
                self._fetch_map()
                for request in self._recording.redraw:
                    self._send(request)
        run = self._runs.get(run_id)
        self.errors += run.state != "done"
        self.mixed_up += not self._runs.network(run.network_id).sites.equals(self._network.sites)

    def click(self) -> None:
        """Its time is that of all its requests, one after another."""
        front = self._runs.front(self._stores["watched"])
        assert front is not None
        row = self._random.choice(front.rows)
        self._stores["choice"] = {"tardiness": row["tardiness"]}
        started = time.perf_counter()
        self._fetch_map()
        answers = [self._send(request) for request in self._recording.click]
        self.clicks.append(time.perf_counter() - started)
        self.mixed_up += _total_cost(answers) != formats.number(row["total_cost"])

    def work(self, clicks: int) -> None:
        self.solve()
        for _ in range(clicks):
            time.sleep(self._random.uniform(*SECONDS_BETWEEN_CLICKS))
            self.click()

    def _fetch_map(self) -> None:
        view = {name: self._stores[name] for name in ("shown", "choice")}
        self._connection.request("POST", MAP, json.dumps(view))
        response = self._connection.getresponse()
        response.read()
        self.errors += response.status != 200

    def _send(self, request: Request) -> dict[str, Any]:
        mine = {side: self._mine(request.get(side, [])) for side in ("inputs", "state")}
        body = json.dumps(request | mine)
        self._connection.request("POST", CALLBACK, body, {"Content-Type": "application/json"})
        response = self._connection.getresponse()
        text = response.read()
        answer = json.loads(text) if response.status == 200 else {}
        self.errors += response.status >= 400 or "trouble" in answer.get("sideUpdate", {})
        return answer

    def _mine(self, given: Any) -> Any:
        if isinstance(given, list):
            return [self._mine(entry) for entry in given]
        is_field = isinstance(given["id"], dict)
        values, key = (
            (self._form, given["id"].get("name")) if is_field else (self._stores, given["id"])
        )
        return given | {"value": values[key]} if key in values else given


def _total_cost(part: Any) -> str | None:
    if isinstance(part, dict):
        if part.get("id") == "total-cost":
            return part["children"]
        part = list(part.values())
    return next(filter(None, map(_total_cost, part)), None) if isinstance(part, list) else None


def megabytes(server: Server) -> float:
    command = ["ps", "-o", "rss=", "-p", str(server.process.pid)]
    return int(subprocess.check_output(command)) / 1024


def main(browsers: int = 20, total_runs: int = 200, clicks: int = 5) -> None:
    with tempfile.TemporaryDirectory() as folder, serving(folder) as server, Runs(folder) as runs:
        recording = record(server, runs.put_network(rlnet.generate(EXAMPLE)))
        alone = Planner(server, runs, recording, seed=0)
        alone.solve()
        for _ in range(browsers * clicks):
            alone.click()

        planners, memory = [], {}
        for done in range(browsers, total_runs + 1, browsers):
            # New networks in each wave, so that nothing is served from an earlier one's caches.
            wave = [Planner(server, runs, recording, done - n) for n in range(browsers)]
            with ThreadPoolExecutor(browsers) as threads:
                list(threads.map(lambda planner: planner.work(clicks), wave))
            planners += wave
            memory[done] = megabytes(server)

    print("| Server | Clicks | Median | 95th percentile | Errors | Mixed-up results |")
    print("| --- | --- | --- | --- | --- | --- |")
    for label, group in (("Idle", [alone]), (f"{browsers} browsers", planners)):
        seconds = [click for planner in group for click in planner.clicks]
        times = [f"{1000 * taken:.0f} ms" for taken in np.percentile(seconds, [50, 95])]
        faults = sum(p.errors for p in group), sum(p.mixed_up for p in group)
        print("|", " | ".join(map(str, (label, len(seconds), *times, *faults))), "|")
    print("\n| Runs |", " | ".join(map(str, memory)), "|")
    print("| --- " * (len(memory) + 1) + "|")
    print("| Server's memory (MB) |", " | ".join(f"{size:.0f}" for size in memory.values()), "|")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--browsers", type=int, default=20)
    parser.add_argument("--total-runs", type=int, default=200)
    main(**vars(parser.parse_args()))
