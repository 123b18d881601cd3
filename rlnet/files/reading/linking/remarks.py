"""What there is to say once all the tables have been read."""

from dataclasses import replace

from rlnet.errors import Fault
from rlnet.files.reading.context import Context
from rlnet.files.reading.findings import Findings, quoted
from rlnet.files.reading.meaning.conversions import own_period
from rlnet.files.reading.roles import column_roles
from rlnet.files.reading.roles.contents import CONTENTS
from rlnet.files.reading.roles.leftovers import note_unused
from rlnet.files.reading.tables.table import Table, holding, in_use
from rlnet.files.reading.values import units
from rlnet.files.reading.values.measures import Measure, measure_of_unit
from rlnet.network import Settings
from rlnet.phrases import joined, listing, suggest


def gather(tables: list[Table], context: Context, findings: Findings) -> None:
    """Add the findings of the tables that are used, and those on all of them together."""
    used = in_use(tables)
    if used:
        column_roles.check_choices(used, context.choices, findings)
        _check_answers(tables, context, findings)
        _check_currencies(used, findings)
        _check_periods(used, context, findings)
    for table in used:
        if table.roles:
            column_roles.note_roles(table)
            note_unused(table)
        own = table.findings
        findings.notes += own.notes
        findings.warnings += own.warnings
        findings.faults += own.faults
        rows = sorted(own.bad_rows, key=lambda fault: fault.line or 0)
        findings.bad_rows += [replace(fault, file=table.name) for fault in rows]
    findings.faults += context.decisions.faults.values()
    unused = holding(tables, "unused")
    if names := [table.name for table in unused if not table.is_missed]:
        findings.note("", f"Left out {listing(names, most=30)}.")
    if names := [table.name for table in unused if table.is_missed]:
        findings.warn("", f"Left out {listing(names)}, which the other tables have no place for.")


def _check_answers(tables: list[Table], context: Context, findings: Findings) -> None:
    """An answer that cannot be understood is a fault. One that is not needed gets a warning."""
    choices, met = context.choices, context.decisions.met
    for name, content in choices.contents.items():
        if content not in CONTENTS:
            cause = f"a table holds one of {listing(CONTENTS, most=20)}, not {quoted(str(content))}"
            findings.faults.append(Fault(cause, field="tables"))
        elif name.casefold() not in {n.casefold() for t in tables for n in (t.name, t.title)}:
            findings.warn(
                "",
                f"There is no table {name}{suggest(name, [t.title for t in tables]) or '.'}",
                "idle_answer",
            )
    for target, unit in choices.units.items():
        if replace(measure_of_unit(str(unit)), core=()) == Measure():
            cause = f"{quoted(str(unit))} is no unit for {target}; try month, k€, min or mi"
            findings.faults.append(Fault(cause, field="units"))
        elif not any(table.given_unit(role) == unit for table in tables for role in table.measures):
            findings.warn(
                "", f"The unit for {target} is not used: no column is that.", "idle_answer"
            )
    for name in choices.answers.keys() - met.keys():
        hint = suggest(str(name), met) or "."
        findings.warn("", f"The files leave no question {name} open{hint}", "idle_answer")


def _check_currencies(tables: list[Table], findings: Findings) -> None:
    """Only a warning, since $ and CAD may well be one currency."""
    if len(named := currencies(tables)) > 1:
        findings.warn("", f"The headers of costs name {listing(named)}, but nothing is converted.")


def currencies(tables: list[Table]) -> list[str]:
    measures = [(role, said) for table in tables for role, said in table.measures.items()]
    return sorted(
        {said.currency for role, said in measures if units.dimension(role) == "money"} - {""}
    )


def _check_periods(tables: list[Table], context: Context, findings: Findings) -> None:
    """Beside returns for each month, a bare Capacity may well be a month's too."""
    periods: dict[str, list[str]] = {}
    for table in tables:
        for role, said in table.measures.items():
            is_summed = not table.has(role) or (role.startswith("returns") and table.is_log)
            if units.covers_a_period(role) and not is_summed and role != "opening_cost":
                periods.setdefault(said.period, []).append(table.label_of(role))
    other = next((period for period in periods if period not in ("", own_period(context))), "")
    if other and "" in periods:
        findings.warn(
            "",
            f"{periods[other][0]} is for a {other}, but no period is named for "
            f"{joined(periods[''][:5])}: taken as a {context.settings.period}'s.",
            "no_period",
        )


def with_map(tables: list[Table], settings: Settings, findings: Findings) -> Settings:
    """The settings, which say so where x and y have been converted to km or miles."""
    used = in_use(tables)
    planes = {t.name: bool(t.measures["x"].km) for t in used if "x" in t.measures}
    if any(planes.values()):
        findings.note("", f"x and y are in {settings.distance_unit}, so the rates for roads apply.")
        if bare := [name for name, has_unit in planes.items() if not has_unit]:
            findings.warn("", f"x and y name no unit in {listing(bare)}, and are not converted.")
        settings = settings.changed(projected=True)
    return settings
