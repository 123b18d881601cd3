"""Help: the manual's pages as plain HTML, served by rlnet itself so that they open offline."""

import re
from functools import cache
from itertools import pairwise

from flask import Blueprint, Response, abort, redirect, render_template_string, send_from_directory
from markdown_it import MarkdownIt
from werkzeug import Response as Redirection

from rlnet.files.bundled import folder

FIRST_PAGES = (
    "walkthrough",
    "study",
    "decisions",
    "queues",
    "places",
    "input",
    "own-figures",
    "output",
    "settings",
    "model",
)
"""For planners. The other pages follow them, under a heading of their own."""
PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>{{ titles[name] }} · rlnet</title><link rel="icon" href="/assets/icon.svg">
<link rel="stylesheet" href="/bootstrap/bootstrap.min.css">
<link rel="stylesheet" href="/assets/base.css"><link rel="stylesheet" href="/assets/manual.css">
</head>
<body class="manual">
<nav aria-label="The manual">
<h2>Help</h2>
{% for each, title in titles.items() %}
{% if each == first_of_the_rest %}<h2>Further reading</h2>{% endif %}
<a href="{{ each }}.md" {% if each == name %}aria-current="page"{% endif %}>{{ title }}</a>
{% endfor %}
</nav>
<main>{{ body | safe }}</main>
</body>
</html>"""

blueprint = Blueprint("help", __name__, url_prefix="/help")


@blueprint.get("/")
def first_page() -> Redirection:
    return redirect(f"/help/{FIRST_PAGES[0]}.md")


@blueprint.get("/<file>")
def page(file: str) -> Response | str:
    """A page keeps its file's name, so that the links between pages work as they are written."""
    if file.endswith(".png"):
        return send_from_directory(folder("docs"), file)
    name, titles = file.removesuffix(".md"), _titles()
    if name not in titles:
        abort(404)
    rest = next(each for each in titles if each not in FIRST_PAGES)
    body = as_html(_text(name))
    return render_template_string(PAGE, name=name, titles=titles, first_of_the_rest=rest, body=body)


def as_html(markdown: str) -> str:
    """Headings get the ids that GitHub would give them."""
    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    tokens = parser.parse(markdown)
    for token, following in pairwise(tokens):
        if token.type == "heading_open":
            token.attrSet(
                "id", re.sub(r"[^\w\- ]", "", following.content.lower()).replace(" ", "-")
            )
    return parser.renderer.render(tokens, parser.options, {})


def _text(name: str) -> str:
    return (folder("docs") / f"{name}.md").read_text(encoding="utf-8")


@cache
def _titles() -> dict[str, str]:
    names = dict.fromkeys([*FIRST_PAGES, *sorted(f.stem for f in folder("docs").glob("*.md"))])
    return {name: _text(name).partition("\n")[0].lstrip("# ") for name in names}
