import re
from urllib.parse import urldefrag

import pytest

from rlnet.runs import Runs
from rlnet.web.app import create_app


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with Runs(tmp_path_factory.mktemp("data")) as runs:
        yield create_app(runs).server.test_client()


def test_every_link_and_picture_of_the_manual_opens_from_the_server(client):
    first = client.get("/help/", follow_redirects=True).text
    pages = {
        name: client.get(f"/help/{name}").text for name in re.findall(r'"([\w-]+\.md)"', first)
    }
    assert len(pages) > 10
    for name, page in pages.items():
        for address in re.findall(r'(?:href|src)="(?!https?:)([^"]+)"', page):
            file, heading = urldefrag(address)
            if file.endswith(".md") or not file:
                assert f'id="{heading}"' in pages[file or name] or not heading, (name, address)
            else:
                with client.get(file if file.startswith("/") else f"/help/{file}") as answer:
                    assert answer.status_code == 200, (name, address)


@pytest.mark.parametrize("file", ["nothing.md", "..%2FREADME.md", "..%2Fscreenshot.png"])
def test_nothing_but_the_manual_is_served(client, file):
    assert "<main>" not in client.get(f"/help/{file}").text
