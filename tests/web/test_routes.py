"""What operators and bookmarks rely on. Add to these lists; never take away."""

import mimetypes
import re
from pathlib import Path

import pytest

import rlnet
from rlnet.cli import parser_of
from rlnet.runs import Runs
from rlnet.runs.hosting import Hosting
from rlnet.web.app import PAGES
from rlnet.web.server import guarded_app

PAGE_ROUTES = ["/", "/compare", "/sensitivity", "/runs"]
SERVE_FLAGS = "--host --port --data-dir --no-browser --workers --broker --token --allowed-hosts"


def test_the_routes_stay_and_all_but_health_are_guarded(tmp_path):
    with Runs(tmp_path) as runs:
        server = guarded_app(runs, Hosting(token="t"), "t")
        client = server.test_client()
        assert not server.debug
        assert set(PAGE_ROUTES) <= set(PAGES)
        for path in PAGE_ROUTES:
            assert client.get(path, auth=("", "t")).status_code == 200
        for rule in server.url_map.iter_rules():
            for method in rule.methods:
                assert client.open(rule.rule, method=method).status_code == 401
        assert client.get("/health").status_code == 200


@pytest.mark.parametrize(
    ("path", "content_type"),
    [
        ("/assets/plan.js", "text/javascript"),
        ("/_dash-component-suites/dash/dcc/dash_core_components.js", "text/javascript"),
        ("/bootstrap/bootstrap.min.css", "text/css"),
        ("/assets/icon.svg", "image/svg+xml"),
    ],
)
def test_a_file_has_its_type_whatever_the_system_says(tmp_path, monkeypatch, path, content_type):
    monkeypatch.setitem(mimetypes.types_map, Path(path).suffix, "text/plain")
    with Runs(tmp_path) as runs:
        client = guarded_app(runs, Hosting(), "t").test_client()
        with client.get(path, auth=("", "t")) as response:
            assert (response.status_code, response.mimetype) == (200, content_type)


def test_the_flags_stay():
    offered = re.findall(r"--[\w-]+", parser_of("serve").format_usage())
    assert set(SERVE_FLAGS.split()) <= set(offered)
    assert parser_of("worker").parse_args(["--broker", "url"]).broker == "url"
    assert (Hosting().host, Hosting().port) == ("127.0.0.1", 8050)


def test_a_flag_overrides_its_variable_and_both_are_checked(monkeypatch):
    monkeypatch.setenv("RLNET_PORT", "9000")
    monkeypatch.setenv("RLNET_TOKEN", "")
    assert (Hosting.from_environment(port=None).port, Hosting.from_environment().token) == (
        9000,
        None,
    )
    assert Hosting.from_environment(port="0").port == 0
    with pytest.raises(rlnet.InputError, match="port should be less than"):
        Hosting.from_environment(port="70000")


def test_the_manual_lists_every_setting_with_its_variable():
    manual = (Path(__file__).parents[2] / "docs" / "deploy.md").read_text(encoding="utf-8")
    for name in Hosting.declarations():
        assert f"| `--{name.replace('_', '-')}` | `RLNET_{name.upper()}` |" in manual
