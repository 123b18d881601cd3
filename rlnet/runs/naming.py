"""What to call a run that the planner has not named."""

from rlnet.analysis import words
from rlnet.analysis.inputs import edits, options_in_words
from rlnet.network import Network
from rlnet.phrases import counted
from rlnet.solver import Options

MOST_CHANGES_NAMED = 2


def by_size(network: Network) -> str:
    stores, candidates = len(network.stores), len(network.facilities)
    return f"{counted(stores, 'store')}, {counted(candidates, 'candidate')}"


def by_change(before: tuple[Network, Options], after: tuple[Network, Options]) -> str:
    """How a run's inputs differ from those of the run that it sets out from."""
    old, new = options_in_words(before[1]), options_in_words(after[1])
    options = [f"{label} {value}" for label, value in new.items() if value != old[label]]
    return words.some([*edits(before[0], after[0]), *options], MOST_CHANGES_NAMED) or "Solved again"
