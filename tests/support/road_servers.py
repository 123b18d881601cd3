"""Road servers on loopback: a stand-in that fails to order, and a real `osrm-routed`."""

import json
import os
import socket
import subprocess
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

from tests.support.server import wait_until

METRES_A_SECOND = 20


def stand_in_metres(origin, destination):
    """Along a grid, between two (lon, lat). Going north is longer, so the direction shows."""
    east, north = destination[0] - origin[0], destination[1] - origin[1]
    return 70_000 * abs(east) + (120_000 if north > 0 else 110_000) * abs(north)


class StandIn(ThreadingHTTPServer):
    """`troubles` are used up one a request: None, an HTTP status, a body, or "cut"."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.troubles, self.sizes = [], []
        self.most_cells = 10_000
        self.islands, self.gaps = set(), {}  # by (lon, lat)

    def table(self, path):
        address = urlsplit(path)
        points = address.path.removeprefix("/table/v1/driving/").split(";")
        points = [tuple(map(float, point.split(","))) for point in points]
        query = parse_qs(address.query)
        ends = {
            name: [points[int(n)] for n in query[name][0].split(";")]
            for name in ("sources", "destinations")
        }
        origins, destinations = ends.values()
        if len(origins) * len(destinations) > self.most_cells:
            return 400, {"code": "TooBig", "message": "Too many table coordinates"}
        self.sizes.append((len(origins), len(destinations)))
        metres = [
            [None if {a, b} & self.islands else stand_in_metres(a, b) for b in destinations]
            for a in origins
        ]
        return 200, {
            "code": "Ok",
            "distances": metres,
            "durations": [[m and m / METRES_A_SECOND for m in row] for row in metres],
            **{name: [{"distance": self.gaps.get(p, 5)} for p in ends[name]] for name in ends},
        }


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        trouble = self.server.troubles.pop(0) if self.server.troubles else None
        if isinstance(trouble, int):
            status, body = trouble, b"trouble"
        elif isinstance(trouble, bytes):
            status, body = 200, trouble
        else:
            status, answer = self.server.table(self.path)
            body = json.dumps(answer).encode()
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Location", self.path)
        self.end_headers()
        self.wfile.write(body[:10] if trouble == "cut" else body)

    def log_message(self, *_):
        pass


@contextmanager
def stand_in():
    with StandIn() as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield server
        server.shutdown()


def osrm_folder():
    """That of the package osrm-bindings, or of another Python's, named by RLNET_TEST_OSRM."""
    spec = find_spec("osrm")
    found = os.environ.get("RLNET_TEST_OSRM") or (spec and spec.submodule_search_locations[0])
    return Path(found) if found else None


@contextmanager
def osrm_routed(osm_file):
    """Prepare the map for cars, serve it, and give the server's address."""
    programs, base = osrm_folder() / "bin", osm_file.with_suffix(".osrm")
    profile = osrm_folder() / "share" / "profiles" / "car.lua"
    steps = {"extract": ["-p", profile, osm_file], "partition": [base], "customize": [base]}
    for step, arguments in steps.items():
        command = [programs / f"osrm-{step}", "--threads", "1", *arguments]
        subprocess.run(command, check=True, capture_output=True, timeout=120)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]

    def listens():
        with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            return True

    command = [programs / "osrm-routed", "-a", "mld", "-i", "127.0.0.1", "-p", str(port), base]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        try:
            wait_until(listens, 30)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.kill()
