"""Write docs/settings.md from the declarations: python scripts/write_settings_page.py"""

from collections.abc import Iterable
from pathlib import Path

from rlnet.declared import Declaration
from rlnet.network import Recipe, Settings
from rlnet.solver import Options

PAGE = Path(__file__).resolve().parents[1] / "docs" / "settings.md"
GROUPS = {
    "main": "The model",
    "costs": "Costs and times",
    "rules": "Planning rules",
    "defaults": "Values for empty cells",
    "advanced": "Distances, parts and labels",
    "solve": "Every method",
    "scatter": "The scatter search",
    "recipe": "",
}
SECTIONS = {
    Settings: """## Settings of a network

Give these in `settings.toml`, in the dashboard's form, as `--set NAME=VALUE`, or to
`network.with_settings(...)`. Returns, capacity and all costs cover one period. Where a setting
with no default is needed, the dashboard asks for it and `rlnet solve` suggests a `--set`.
With lat and lon, the default rates below are for each km; they are converted for miles.""",
    Options: """## Options of a solve

Each is a keyword of `rlnet.solve` and, with dashes, a flag: `time_limit` is `--time-limit`.""",
    Recipe: """## The generator

Each is a keyword of `rlnet.generate` and a flag of `rlnet generate`. The defaults are those of
the paper's first example.""",
}
RELATIONS = {"gt": "above", "ge": "at least", "le": "at most"}


def page() -> str:
    parts = ["# Settings", "<!-- Written by scripts/write_settings_page.py. Do not edit. -->"]
    for declared, introduction in SECTIONS.items():
        parts.append(introduction)
        declarations = declared.declarations().values()
        for group in sorted({each.group for each in declarations}, key=list(GROUPS).index):
            parts += [f"### {GROUPS[group]}"] if GROUPS[group] else []
            parts.append(table(each for each in declarations if each.group == group))
    return "\n\n".join(parts) + "\n"


def table(declarations: Iterable[Declaration]) -> str:
    rows = [("Name", "Meaning", "Default", "Range"), ("---",) * 4]
    rows += [(f"`{d.name}`", meaning(d), default(d), allowed(d)) for d in declarations]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def meaning(declaration: Declaration) -> str:
    label = ", ".join(filter(None, [declaration.label, declaration.symbol]))
    unit = declaration.unit.format(currency="money", distance="distance", period="period")
    return f"**{label}**{f' ({unit})' if unit else ''}. {declaration.help}"


def default(declaration: Declaration) -> str:
    if declaration.default is not None:
        return spelt(declaration.default)
    plane, globe = (
        getattr(Settings().with_rates(on), declaration.name, None) for on in (False, True)
    )
    return "none" if plane is None else f"{plane:g} with x and y; {globe:g} with lat and lon"


def allowed(declaration: Declaration) -> str:
    if choices := declaration.choices or ((True, False) if declaration.kind is bool else ()):
        return ", ".join(map(spelt, choices))
    rules = [f"{RELATIONS[name]} {spelt(bound)}" for name, bound in declaration.bounds.items()]
    return ", ".join((["whole"] if declaration.kind is int else []) + rules) or "any text"


def spelt(value: object) -> str:
    if isinstance(value, bool | str):
        return f"`{str(value).lower()}`"
    return f"{value:,.10g}".replace("e+", "e")


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
