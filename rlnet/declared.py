"""Settings declared once, for the form, the command line, validation and the manual."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, Self, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

from rlnet.errors import Fault, InputError
from rlnet.phrases import suggest

SHARE = "a share: 0.01 is 1%"
"""The unit of a value that scripts give as a share, and that the dashboard shows in percent."""


@dataclass(frozen=True)
class Declaration:
    """What people are told about one setting."""

    name: str
    label: str
    symbol: str
    unit: str
    """May hold {distance}, {currency} or {period}, for the network to fill in."""
    help: str
    group: str
    kind: type
    choices: tuple[str, ...]
    default: Any
    bounds: Mapping[str, float]
    """Any of gt, ge and le."""


def declare(
    default: Any,
    label: str,
    help: str,
    *,
    group: str,
    symbol: str = "",
    unit: str = "",
    **bounds: Any,
) -> Any:
    extra: dict[str, Any] = {"symbol": symbol, "unit": unit, "group": group, "bounds": bounds}
    return Field(default, title=label, description=help, json_schema_extra=extra, **bounds)


class Declared(BaseModel):
    """A frozen set of declared values that refuses unknown names, NaN and infinity."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    def __init__(self, /, **values: Any) -> None:
        try:
            super().__init__(**values)
        except ValidationError as error:
            raise InputError(map(self._fault, error.errors())) from None

    def changed(self, /, **values: Any) -> Self:
        """A copy with some values replaced, and checked. Text is read as the setting's type."""
        return type(self)(**self.model_dump(exclude_unset=True) | values)

    @classmethod
    def declarations(cls) -> dict[str, Declaration]:
        found = {}
        for name, field in cls.model_fields.items():
            extra: Any = field.json_schema_extra
            members = get_args(field.annotation)
            choices = members if get_origin(field.annotation) is Literal else ()
            kind: Any = str if choices else (members or (field.annotation,))[0]
            label, help = field.title or name, field.description or ""
            found[name] = Declaration(
                name, label, help=help, kind=kind, choices=choices, default=field.default, **extra
            )
        return found

    @classmethod
    def _fault(cls, error: ErrorDetails) -> Fault:
        name = str(error["loc"][0])
        if error["type"] == "extra_forbidden":
            return Fault(f"{name} is not a setting{suggest(name, cls.model_fields)}", field=name)
        # pydantic words it "Input should be a valid number, unable to parse string as a number".
        rule = error["msg"].removeprefix("Input ").split(", unable to")[0]
        return broken_rule(name, rule, error["input"], error["type"])


def broken_rule(name: str, rule: str, given: Any, code: str) -> Fault:
    """The fault "alpha should be at most 1, not 2". `code` is pydantic's type of error."""
    data = {"rule": rule, "given": given}
    return Fault(f"{name} {rule}, not {given!r}", field=name, code=code, data=data)
