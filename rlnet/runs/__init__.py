"""The store, the queue and the workers. Importing this package loads no solver."""

from rlnet.runs.errors import MissingError, StoreError
from rlnet.runs.records import Pin, Run, Study, Summary, Sweep
from rlnet.runs.runs import Runs

__all__ = ["MissingError", "Pin", "Run", "Runs", "StoreError", "Study", "Summary", "Sweep"]
