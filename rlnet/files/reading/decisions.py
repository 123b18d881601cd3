"""Points that the files leave open, and that the planner may settle by name."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from rlnet.errors import Fault
from rlnet.files.reading.findings import Question, quoted
from rlnet.files.reading.values import key, numbers
from rlnet.phrases import listing


@dataclass(frozen=True)
class Decision:
    name: str
    label: str
    value: str | None
    """The answer in force, which is None while the planner has yet to give one."""
    options: Mapping[str, str]
    """The words for each possible answer. Empty where the answer is a number."""


@dataclass
class Decisions:
    """Takes the planner's answer, or else the default. With neither, it asks and gives None."""

    answers: Mapping[str, Any] = field(default_factory=dict)
    met: dict[str, Decision] = field(default_factory=dict)
    """Those that these files gave rise to, for the import step to offer."""
    faults: dict[str, Fault] = field(default_factory=dict)

    def choose(
        self,
        name: str,
        label: str,
        options: Mapping[str, str],
        default: str | None = None,
        *,
        why: str = "",
    ) -> str | None:
        """`why` is the question, where there is no default."""
        value = default
        if given := self.given(name):
            fitting = [o for o in options if o == given] or [
                o for o in options if key(o) == key(given)
            ]
            value = next(iter(fitting), None)
            why = f"{name} must be one of {listing(options)}, not {quoted(given)}"
        self._keep(Decision(name, label, value, options), why, "|".join(list(options)[:8]))
        return value

    def amount(
        self,
        name: str,
        label: str,
        default: float | None = None,
        *,
        within: tuple[float, float],
        why: str = "",
    ) -> float | None:
        value, (low, high) = default, within
        if given := self.given(name):
            number = numbers.written(given)
            value = number.value(number.mark or ".") if number and not number.unit else None
            value = value if value is not None and low <= value <= high else None
            why = f"{name} must be a number from {low:,g} to {high:,g}, not {quoted(given)}"
        self._keep(
            Decision(name, label, None if value is None else f"{value:g}", {}), why, "NUMBER"
        )
        return value

    def given(self, name: str) -> str:
        answer = self.answers.get(name)
        return "" if answer is None else str(answer).strip()

    def _keep(self, decision: Decision, why: str, form: str) -> None:
        name = decision.name
        self.met.setdefault(name, decision)
        if decision.value is None:
            answer = f"{name}={form}"
            flags = f'--answer "{answer}"' if " " in name else f"--answer {answer}"
            self.faults.setdefault(name, Question(why, field=name, flags=flags, code="decision"))
