"""What can go wrong with stored runs."""

from collections.abc import Iterator
from contextlib import contextmanager

from rlnet.errors import InputError, RlnetError


class StoreError(RlnetError):
    """The data folder cannot be used."""


class DamageError(StoreError):
    """What was stored cannot be read back."""


class MissingError(InputError):
    """No study, run, network, upload, sweep or pin has this id."""

    def __init__(self, what: str) -> None:
        super().__init__(f"This {what} is not on this server. It may have been deleted.")


@contextmanager
def damage_named(what: str) -> Iterator[None]:
    """What cannot be unpacked from the store is no fault of the planner's input."""
    try:
        yield
    except InputError as error:
        raise DamageError(f"The stored {what} cannot be opened: {error}.") from error
