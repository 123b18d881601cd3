"""The study's figures, each a page that opens offline."""

from collections.abc import Sequence

from rlnet.figures import style
from rlnet.figures.overlay import overlay_figure
from rlnet.model import Front

PAGE = """<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><title>{title}</title></head>
<body style='max-width: 60rem; margin: 2rem auto; font-family: {font}; color: {ink}'>
<h1 style="font-size: 1.15rem">{title}</h1>
{figure}
</body>
</html>
"""


def fronts_page(title: str, fronts: Sequence[tuple[str, Front]], ordered: bool = False) -> bytes:
    figure = overlay_figure(fronts, ordered=ordered).to_html(
        config=style.CONFIG, full_html=False, default_height="34rem", div_id="figure"
    )
    return PAGE.format(title=title, font=style.FONT, ink=style.INK, figure=figure).encode()
