"""Messages name a setting or a column as a file does. The screen has another word for it."""

import re

from rlnet.figures.headings import COLUMNS
from rlnet.network import Settings

LABELS = {name: label for name, (label, _) in COLUMNS.items()} | {
    name: declared.label for name, declared in Settings.declarations().items()
}
FILE_NAME = re.compile(r"\b[a-z]+(?:_[a-z]+)+\b")


def plainly(message: object) -> str:
    """Each name becomes its label, and follows it in brackets the first time."""
    seen = set()

    def label(found: re.Match[str]) -> str:
        name = found[0]
        if name not in LABELS:
            return name
        aside = "" if name in seen else f" ({name})"
        seen.add(name)
        return f"“{LABELS[name]}”{aside}"

    return FILE_NAME.sub(label, str(message))
