"""The steps of reading, and their result: a draft that may not yet be a valid network."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

import pandas as pd

from rlnet.errors import Fault, InputError
from rlnet.files.reading.choices import Choices
from rlnet.files.reading.findings import Findings, Question
from rlnet.files.reading.meaning import candidates, joining, lanes, outliers, volumes
from rlnet.files.reading.meaning.addresses import Locator, Unsure, question
from rlnet.files.reading.meaning.directory import Directory
from rlnet.files.reading.meaning.products import read_products
from rlnet.files.reading.meaning.settings import SettingsReader
from rlnet.files.reading.meaning.sites import read_sites
from rlnet.files.reading.roles import address_roles, column_roles
from rlnet.files.reading.roles.contents import SITE_LISTS
from rlnet.files.reading.sources import Loader, Source
from rlnet.files.reading.tables.table import Table
from rlnet.network import Network, Settings
from rlnet.phrases import counted, listing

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
            return question(lost[0]) if lost else fault
        if fault.code == "no_facility":
            cause = f"{fault.cause}: add a list of candidates, or let stores be the candidates"
            flags = "--facility FILE, or --candidates all|COUNT"
            return Question(cause, field="candidates", flags=flags, code=fault.code)
        return fault


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Rows hold no cycles, and searching them for some takes a third of a long list's time."""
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
    findings = Findings()
    loader = Loader(choices, findings)
    for source in sources:
        loader.load(source)
    reading = _Reading(loader.tables, choices, findings)
    address_roles.find_lists(loader.tables, choices)
    reading.find_the_sites()
    settings = reading.settings(loader.settings)
    locator = Locator(reading.holding(*SITE_LISTS), settings.country, choices.places, findings)
    products = reading.products()
    listed = products.get("product", pd.Series()).tolist()
    sites, all_lanes = reading.with_other_tables(reading.sites(listed, whole, locator))
    sites = volumes.named_as_listed(sites, listed)
    locator.check_answers()
    reading.gather_findings()
    if len(sites):
        outliers.warn_of_outliers(sites, findings)
    skips = choices.skip_bad_rows
    return Draft(
        loader.tables, sites, products, all_lanes, settings, findings, skips, locator.unsure
    )


@dataclass
class _Reading:
    tables: list[Table]
    choices: Choices
    findings: Findings

    def holding(self, *contents: str) -> list[Table]:
        return [table for table in self.tables if table.content in contents]

    def find_the_sites(self) -> None:
        """Where no table looks like a list of sites, the largest unknown one is meant as one."""
        if self.holding(*SITE_LISTS) or self.findings.faults:
            return
        open_to_it = self.holding("volumes", "unused")
        if maybe := [table for table in open_to_it if table.name not in self.choices.contents]:
            max(maybe, key=len).content = "sites"
        else:
            self.findings.faults.append(Fault("there is no list of sites, such as sites.csv"))

    def products(self) -> pd.DataFrame:
        frames = []
        for table in self.holding("products"):
            column_roles.assign(table, self.choices)
            frames.append(read_products(table))
        return pd.concat(frames) if frames else pd.DataFrame()

    def sites(self, products: list[str], whole: bool, locator: Locator) -> pd.DataFrame:
        """Bad rows included, for other tables to refer to."""
        lists = []
        for table in self.holding(*SITE_LISTS, "volumes"):
            column_roles.assign(table, self.choices, products)
        for table in self.holding(*SITE_LISTS):
            if not len(table) and not table.findings.bad_rows:
                if table.content != "plant":
                    table.findings.faults.append(table.fault("there are no rows of sites", "id"))
                continue
            by_lanes = self.holding("lanes") or (
                not whole and table.has("id", "kind") and not {"x", "lat"} & {*table.roles.values()}
            )
            with table.findings.reading(table.name):
                lists.append((table, read_sites(table, not by_lanes, locator)))
        sites = joining.joined(lists)
        if self.choices.candidates and sites["sound"].any():
            with self.findings.reading(lists[0][0].name):
                sites = candidates.with_candidates(sites, self.choices.candidates, self.findings)
        return sites

    def with_other_tables(self, sites: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The sound sites with their volumes, and the lanes between them."""
        directory, frames = Directory(sites), []
        readable = len(sites) and not any(t.findings.faults for t in self.holding(*SITE_LISTS))
        if readable:
            sites = joining.with_todays_facilities(sites, directory, self.tables)
        sites = sites[sites["sound"]].drop(columns=["sound", "listed_id"])
        for table in self.holding("unused") if readable else ():
            if table.name not in self.choices.contents and lanes.is_matrix(table, directory):
                table.content = "lanes"
        for table in self.holding("lanes", "volumes"):
            if table.content == "lanes":
                column_roles.assign(table, self.choices)
            with table.findings.reading(table.name):
                if readable and table.content == "lanes":
                    frames.append(lanes.read_lanes(table, directory))
                elif readable:
                    sites = volumes.with_volumes(sites, table, directory)
        found, faults = lanes.merged([frame for frame in frames if len(frame)])
        self.findings.faults += faults
        if len(found):
            found = found[found["from"].isin(sites["id"]) & found["to"].isin(sites["id"])]
        return sites, found

    def settings(self, texts: dict[str, str]) -> Settings:
        reader = SettingsReader(self.findings, self.choices.mark)
        for file, text in texts.items():
            reader.add_toml(file, text)
        for table in self.holding("settings"):
            reader.add_table(table)
        return reader.settings(self.choices.settings)

    def gather_findings(self) -> None:
        used = [table for table in self.tables if table.content != "unused"]
        if used:
            column_roles.check_choices(used, self.choices, self.findings)
            column_roles.check_currencies(used, self.findings)
        for table in used:
            if table.roles:
                column_roles.note_unused(table)
            own = table.findings
            self.findings.notes += own.notes
            self.findings.warnings += own.warnings
            self.findings.faults += own.faults
            rows = sorted(own.bad_rows, key=lambda fault: fault.line or 0)
            self.findings.bad_rows += [replace(fault, file=table.name) for fault in rows]
        if unused := [table.name for table in self.holding("unused")]:
            self.findings.note("", f"Left out {listing(unused)}.")
