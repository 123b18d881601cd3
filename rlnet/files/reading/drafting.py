"""The steps of reading, and their result: a draft that may not yet be a valid network."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

import pandas as pd

from rlnet.errors import Fault, InputError
from rlnet.files.reading.choices import Choices
from rlnet.files.reading.context import Context
from rlnet.files.reading.decisions import Decision, Decisions
from rlnet.files.reading.findings import Findings, Question
from rlnet.files.reading.linking import belonging, remarks
from rlnet.files.reading.linking.assembly import Assembly
from rlnet.files.reading.meaning import outliers, volumes
from rlnet.files.reading.meaning.addresses import Unsure, question
from rlnet.files.reading.meaning.products import read_products
from rlnet.files.reading.meaning.settings import read_settings
from rlnet.files.reading.sources import Loader, Source
from rlnet.files.reading.tables.table import Table, holding
from rlnet.network import Network, Settings
from rlnet.phrases import counted

_SKIP = Question("mend the bad rows, or leave them out", flags="--skip-bad-rows", code="bad_rows")
_STRUCTURE = {"columns", "kind", "id", "x", "y", "lat", "lon", "from", "to", "product"}
"""A fault in one of these keeps a whole table from being read."""


@dataclass(frozen=True)
class Draft:
    """The tables as found, and the sound rows of them under a network's columns."""

    tables: list[Table]
    sites: pd.DataFrame
    products: pd.DataFrame
    lanes: pd.DataFrame
    settings: Settings
    findings: Findings
    skips_bad_rows: bool
    unsure: Sequence[Unsure] = ()
    """The sites whose place the planner should look at."""
    decisions: Sequence[Decision] = ()
    """What the files leave open, each with the answer in force."""

    @property
    def faults(self) -> list[Fault]:
        """All that the reader has against the files."""
        if self.skips_bad_rows or not self.findings.bad_rows:
            return self.findings.faults
        return [*self.findings.faults, *self.findings.bad_rows, _SKIP]

    @property
    def remarks(self) -> tuple[str, ...]:
        """The assumptions, the warnings and the rows left out."""
        found = self.findings
        skipped = [f"Skipped {fault}" for fault in found.bad_rows[:20] if self.skips_bad_rows]
        if skipped and len(found.bad_rows) > len(skipped):
            count = len({(fault.file, fault.line) for fault in found.bad_rows})
            skipped.append(f"Skipped {counted(count, 'bad row')} in all.")
        return (*found.notes, *found.warnings, *skipped)

    def network(self) -> Network:
        """Raises `InputError` with the reader's faults and the network's own, together."""
        try:
            tables = self.sites, self.products, self.lanes
            network = Network(*tables, self.settings, notes=self.remarks)
        except InputError as error:
            own = [self._with_advice(f) for f in error.faults if not self._follows_from_others(f)]
            raise InputError(self.faults + own) from None
        if self.faults:
            raise InputError(self.faults)
        return network

    def _follows_from_others(self, fault: Fault) -> bool:
        """Whether the network's complaint may only be about rows or tables that were not read."""
        if fault.suggestion is not None:
            return bool(self.findings.faults)
        unread = any(not known.line or known.field in _STRUCTURE for known in self.findings.faults)
        lacks = fault.line is None or fault.code == "no_route"
        return bool(self.faults) and (unread or lacks)

    def _with_advice(self, fault: Fault) -> Fault:
        column = (fault.field or "").removeprefix("default_")
        slips = [note for note in self.findings.warnings if note.data.get("role") == column]
        if fault.suggestion is not None and slips:
            return replace(fault, cause=f"{slips[0]} As it is, {fault.cause}")
        if fault.code == "no_route":
            lost = [each for each in self.unsure if each[:2] == (fault.file, fault.line)]
            if not lost and any(decision.name == "missing_lanes" for decision in self.decisions):
                flags = "--answer missing_lanes=barred, if such pairs cannot be used"
                return Question(
                    fault.cause, fault.file, fault.line, fault.field, flags=flags, code=fault.code
                )
            return question(lost[0]) if lost else fault
        if fault.code == "no_facility":
            cause = f"{fault.cause}: add a list of candidates, or let stores be the candidates"
            flags = "--facility FILE, or --candidates all|COUNT"
            return Question(cause, field="candidates", flags=flags, code=fault.code)
        return fault


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Pause the garbage collector, which finds nothing and takes a third of a long list's time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_collecting()
def draft(sources: Sequence[Source], choices: Choices, *, whole: bool = True) -> Draft:
    """Read all that can be read. With `whole` false, the sites may be only part of a network."""
    findings, context = Findings(), Context(choices, Decisions(choices.answers))
    loader = Loader(context, findings)
    for source in sources:
        loader.load(source)
    tables = loader.tables
    context.settings = read_settings(
        loader.settings, holding(tables, "settings"), choices, findings
    )
    products = read_products(holding(tables, "products"))
    listed = products.get("product", pd.Series()).tolist()
    with findings.reading(""):
        belonging.arrange(tables, listed, choices, findings)
    assembly = Assembly(tables, context, findings, whole)
    sites, lanes = assembly.sites_and_lanes()
    sites = volumes.named_as_listed(sites, listed)
    assembly.locator.check_answers()
    remarks.gather(tables, context, findings)
    if {"collection", "facility"} <= set(sites["kind"]):
        for fault in loader.unread:
            findings.warn("", f"Left out {fault}.")
    else:
        findings.faults += loader.unread
    if len(sites):
        outliers.warn_of_outliers(sites, findings)
    settings = remarks.with_map(tables, context.settings, findings)
    return Draft(
        tables, sites, products, lanes, settings, findings, choices.skip_bad_rows,
        assembly.locator.unsure, list(context.decisions.met.values()),
    )  # fmt: skip
