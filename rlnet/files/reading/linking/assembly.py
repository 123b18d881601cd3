"""Reading all the tables into one set of sites and lanes."""

from dataclasses import dataclass, field

import pandas as pd

from rlnet.files.reading.context import Context
from rlnet.files.reading.findings import Findings
from rlnet.files.reading.linking import additions, belonging, candidates, joining, lanes, matrices
from rlnet.files.reading.linking.buildings import settled
from rlnet.files.reading.linking.directory import Directory
from rlnet.files.reading.meaning import repeats
from rlnet.files.reading.meaning.addresses import Locator
from rlnet.files.reading.meaning.sites import read_sites
from rlnet.files.reading.roles.contents import SITE_LISTS
from rlnet.files.reading.tables.table import Table, holding
from rlnet.files.reading.values import dates, titles


@dataclass
class Assembly:
    """A table that the planner has not vouched for is left out if it does not fit the others."""

    tables: list[Table]
    context: Context
    findings: Findings
    whole: bool
    """False where the sites may be only part of a network."""
    locator: Locator = field(init=False)
    _lists: list[tuple[Table, pd.DataFrame]] = field(default_factory=list)

    def sites_and_lanes(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        sites = self._sites()
        directory, found = Directory(sites), pd.DataFrame()
        if len(sites) and not any(t.findings.faults for t in holding(self.tables, *SITE_LISTS)):
            found = self._lanes(directory)
            sites = joining.with_todays_facilities(sites, directory, self.tables)
            sites = self._with_additions(sites, directory)
        sites = sites[sites["sound"]].drop(columns=["sound", "listed_id"])
        used = [table for table in self.tables if table.content != "unused"]
        sites = settled(sites, used, self.context, self.findings)
        if len(found):
            found = found[found["from"].isin(sites["id"]) & found["to"].isin(sites["id"])]
        if self.whole:
            found = lanes.completed(found, sites, self.context, self.findings)
        return sites, found

    def _sites(self) -> pd.DataFrame:
        """Bad rows included, for other tables to refer to."""
        lists, choices = [], self.context.choices
        for table in holding(self.tables, *SITE_LISTS):
            if len(table) or table.findings.bad_rows:
                with table.findings.reading(table.name):
                    lists.append(repeats.condensed(table))
            elif table.content != "plant":
                table.findings.faults.append(table.fault("there are no rows of sites", "id"))
        self.locator = Locator(lists, self.context.settings.country, choices.places, self.findings)
        for table in lists:
            with table.findings.reading(table.name):
                self._lists.append(
                    (table, read_sites(table, self._needs_positions(table, lists), self.locator))
                )
        sites = joining.joined(self._lists)
        if choices.candidates and sites["sound"].any():
            with self.findings.reading(lists[0].name):
                return candidates.with_candidates(sites, choices.candidates, self.findings)
        for table in holding(self.tables, "lanes") if len(sites) else ():
            if implied := lanes.implied_list(table, Directory(sites)):
                self._lists.append((implied, read_sites(implied, False, self.locator)))
                sites = joining.joined(self._lists)
        return sites

    def _needs_positions(self, table: Table, lists: list[Table]) -> bool:
        if any(other.has_positions for other in holding(self.tables, "details")):
            return False
        if (
            not self.whole
            and table.has("id", "kind")
            and not table.has("x")
            and not table.has("lat")
        ):
            return False
        known = {cell for each in lists for role in ("id", "name") for cell in each.cells(role)}
        return not any(lanes.may_hold_lanes(other, known) for other in self.tables)

    def _lanes(self, directory: Directory) -> pd.DataFrame:
        frames = []
        for table, sites in self._lists:
            ids = directory.of_rows(sites.index) if len(sites) == len(table) else []
            frames.append(matrices.within_list(table, ids, directory))
        for table in holding(self.tables, "lanes"):
            if not (table.is_vouched_for or lanes.are_lanes(table, directory)):
                table.content, table.is_missed = "unused", bool(titles.by_exact_name(table.title))
                continue
            with table.findings.reading(table.name):
                frames.append(lanes.read_lanes(table, directory))
        for table in holding(self.tables, "unused"):
            if table.given_content or titles.is_no_input(table.title) or not len(table):
                continue
            figure = titles.lane_figure(
                matrices.top(table)[table.first_filled]
            ) or titles.lane_figure(table.caption)
            is_wanted = figure or not any("cost" in frame for frame in frames)
            if is_wanted and not table.has("from", "to") and matrices.is_matrix(table, directory):
                table.content, table.is_missed = "lanes", False
                frames.append(matrices.read_matrix(table, directory))
        found, faults = lanes.merged([frame for frame in frames if len(frame)])
        self.findings.faults += faults
        return found

    def _with_additions(self, sites: pd.DataFrame, directory: Directory) -> pd.DataFrame:
        tables = holding(self.tables, "volumes", "details")
        for table in sorted(tables, key=lambda t: (not t.is_vouched_for, -dates.year_of(t.title))):
            is_volumes, fits = (
                table.content == "volumes",
                additions.names_listed_sites(table, directory),
            )
            if is_volumes:
                is_needed = not additions.has_returns(sites)
                wanted = is_needed and (fits or bool(titles.by_exact_name(table.title)))
            else:
                is_numbered = table.holds(table.place("id") or 0, str.isdigit)
                wanted = fits and (belonging.is_about_sites(table) or not is_numbered)
            if not (wanted or table.is_vouched_for):
                table.content, table.is_missed = "unused", fits and is_volumes
                continue
            with table.findings.reading(table.name):
                add = additions.with_volumes if is_volumes else additions.with_details
                sites = add(sites, table, directory)
        return sites
