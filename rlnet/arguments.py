"""A clear error for the commonest slip in a script: a plan where a front belongs, and the like."""

import inspect
from collections.abc import Callable, Mapping
from functools import wraps
from os import PathLike
from types import UnionType
from typing import Any, ParamSpec, TypeVar, get_args, get_origin

from rlnet.errors import InputError

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def checks_kinds(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Hold each argument to its annotation, where that is a class of rlnet's or a dict of them."""
    signature = inspect.signature(function)

    @wraps(function)
    def checked(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        for name, value in signature.bind_partial(*args, **kwargs).arguments.items():
            check_kind(value, signature.parameters[name].annotation, f"{function.__name__}: {name}")
        return function(*args, **kwargs)

    return checked


def check_kind(value: object, wanted: Any, name: str) -> None:
    kind = get_args(wanted)[0] if isinstance(wanted, UnionType) else wanted
    if get_origin(wanted) is Mapping and _is_ours(each := get_args(wanted)[1]):
        if not isinstance(value, Mapping):
            raise InputError(f"{name} must be a dict, with a {each.__name__} for each name")
        for key, item in value.items():
            check_kind(item, each, f"{name}[{key!r}]")
    elif _is_ours(kind) and wanted in (kind, kind | None) and not isinstance(value, wanted):
        advice = ". rlnet.read opens a network, and rlnet.load a run"
        raise InputError(
            f"{name} must be a {kind.__name__}, but is of type {type(value).__name__}"
            + advice * isinstance(value, str | PathLike)
        )


def _is_ours(kind: Any) -> bool:
    return inspect.isclass(kind) and kind.__module__.startswith("rlnet.")
