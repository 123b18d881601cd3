"""Keeping text from running as a formula in a spreadsheet, in a way that reads back exactly."""

import re

# Apostrophes before the sign match too, so that text which only looks escaped survives.
_FORMULA = re.compile(r"[\s']*[=+\-@＝＋－＠]|'*[\t\r]")


def escape(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def unescape(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
