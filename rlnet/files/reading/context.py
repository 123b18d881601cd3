"""What the reading of one table needs to know from outside it."""

from dataclasses import dataclass, field

from rlnet.files.reading.choices import Choices
from rlnet.files.reading.decisions import Decisions
from rlnet.network import Settings


@dataclass
class Context:
    """Shared by all the tables of one reading."""

    choices: Choices = field(default_factory=Choices)
    decisions: Decisions = field(default_factory=Decisions)
    settings: Settings = field(default_factory=Settings)
    """The network's own, whose period and distance unit all figures are converted to."""
    lists_are_implied: bool = False
    """Whether a table of figures stands in for a list of sites, as in a network of matrices."""
