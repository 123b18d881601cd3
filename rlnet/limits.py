"""The largest requests that rlnet takes. Past one, it refuses by name before allocating."""

from dataclasses import dataclass

from rlnet.errors import InputError


@dataclass(frozen=True)
class Limit:
    most: float
    counts: str
    advice: str

    def check(self, amount: float) -> None:
        if not amount <= self.most:
            shown = f"{amount:,.0f}" if amount < LARGEST_NUMBER else f"{amount:.3g}"
            raise InputError(
                f"{shown} {self.counts} is past the limit of {self.most:,.0f}. {self.advice}"
            )


FACILITIES = Limit(2_000, "candidate facilities", "Keep only the likely candidates.")
PROBLEM_SIZE = Limit(
    20_000_000,
    "for the problem size (stores × products × candidates)",
    "Group nearby stores, or keep fewer candidates.",
)
UNITS = Limit(5_000, "capacity units", "Raise unit_capacity_hours, or lower the unit counts.")
LARGEST_NUMBER = 1e15
SOLVE_SECONDS = 86_400
