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
from rlnet.files.reading.tables.table import Table, holding, in_use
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
        sites = settled(sites, in_use(self.tables), self.context, self.findings)
        if len(found):
            found = found[found["from"].isin(sites["id"]) & found["to"].isin(sites["id"])]
        if self.whole:
            found = lanes.completed(found, sites, self.context, self.findings)
        return sites, found

    def _sites(self) -> pd.DataFrame:
        """The sites of all lists. Bad rows are included, for other tables to refer to."""
        lists, choices = [], self.context.choices
        for table in holding(self.tables, *SITE_LISTS):
            if len(table) or table.findings.bad_rows:
                with table.findings.reading(table.name):
                    lists.append(repeats.condensed(table))
            elif table.content != "plant":
                table.findings.faults.append(table.fault("there are no rows of sites", "id"))
        self.locator = Locator(lists, self.context.settings.country, choices.places, self.findings)
        has_other_means = self._has_other_means(lists)
        for table in lists:
            is_part = not self.whole and table.has("id", "kind") and not table.has_positions
            with table.findings.reading(table.name):
                read = read_sites(table, not (has_other_means or is_part), self.locator)
                self._lists.append((table, read))
        sites = joining.joined(self._lists)
        if choices.candidates and sites["sound"].any():
            with self.findings.reading(lists[0].name):
                return candidates.with_candidates(sites, choices.candidates, self.findings)
        for table in holding(self.tables, "lanes") if len(sites) else ():
            if implied := lanes.implied_list(table, Directory(sites)):
                self._lists.append((implied, read_sites(implied, False, self.locator)))
                sites = joining.joined(self._lists)
        return sites

    def _has_other_means(self, lists: list[Table]) -> bool:
        """Whether lanes, or a table of positions, may spare the lists their own positions."""
        if any(table.has_positions for table in holding(self.tables, "details")):
            return True
        known = {cell for table in lists for role in ("id", "name") for cell in table.cells(role)}
        return any(lanes.may_hold_lanes(table, known) for table in self.tables)

    def _lanes(self, directory: Directory) -> pd.DataFrame:
        frames = [
            matrices.within_list(table, directory.of_rows(sites.index), directory)
            for table, sites in self._lists
        ]
        for table in holding(self.tables, "lanes"):
            if table.is_vouched_for or lanes.are_lanes(table, directory):
                with table.findings.reading(table.name):
                    frames.append(lanes.read_lanes(table, directory))
            else:
                table.leave_out(missed=bool(titles.by_exact_name(table.title)))
        for table in holding(self.tables, "unused"):
            if _is_a_stray_matrix(table, directory, any("cost" in frame for frame in frames)):
                table.content, table.is_missed = "lanes", False
                frames.append(matrices.read_matrix(table, directory))
        found, faults = lanes.merged([frame for frame in frames if len(frame)])
        self.findings.faults += faults
        return found

    def _with_additions(self, sites: pd.DataFrame, directory: Directory) -> pd.DataFrame:
        """Add the tables of returns and details. Of several of returns, the latest year's wins."""
        tables = holding(self.tables, "volumes", "details")
        for table in sorted(tables, key=lambda t: (not t.is_vouched_for, -dates.year_of(t.title))):
            is_volumes = table.content == "volumes"
            fits = additions.names_listed_sites(table, directory)
            if table.is_vouched_for or _is_wanted(table, sites, fits):
                add = additions.with_volumes if is_volumes else additions.with_details
                with table.findings.reading(table.name):
                    sites = add(sites, table, directory)
            else:
                table.leave_out(missed=fits and is_volumes)
        return sites


def _is_a_stray_matrix(table: Table, directory: Directory, has_costs: bool) -> bool:
    """Whether an unused table is a matrix: of what it names, or of costs if none are given."""
    if table.given_content or titles.is_no_input(table.title) or table.has("from", "to"):
        return False
    if not matrices.is_matrix(table, directory):
        return False
    return not has_costs or any(map(titles.lane_figure, matrices.clues_of(table)))


def _is_wanted(table: Table, sites: pd.DataFrame, names_listed_sites: bool) -> bool:
    if table.content == "volumes":
        is_meant = names_listed_sites or bool(titles.by_exact_name(table.title))
        return is_meant and not additions.has_returns(sites)
    # Vehicles 1 and 2 are not depots 1 and 2.
    is_numbered = table.has("id") and table.holds(table.place_of("id"), str.isdigit)
    return names_listed_sites and (belonging.is_about_sites(table) or not is_numbered)
