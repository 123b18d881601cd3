"""The report: one HTML file on one plan, which opens offline and prints well."""

from rlnet.reports.document import report

__all__ = ["report"]
