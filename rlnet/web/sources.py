"""Where a network came from: a sample, the generator or the planner's files. A note says which."""

from collections.abc import Iterable
from functools import cache
from pathlib import PurePosixPath

from rlnet.analysis import words
from rlnet.files.samples import SAMPLES, sample
from rlnet.network import Network
from rlnet.runs import Runs, naming


@cache
def named_sample(name: str) -> Network:
    network, about = sample(name), SAMPLES[name]
    return naming.with_source(network, about.description, about.title, sample=name)


def stored_sample(runs: Runs, name: str) -> str:
    return runs.put_network(named_sample(name))


def drawn(network: Network, seed: object) -> Network:
    sentence = f"Drawn by the paper's recipe, seed {seed}. Every figure is invented."
    name = f"Generated: {naming.name_of(network)}"
    return naming.with_source(network, sentence, name, generated=True)


def uploaded(network: Network, files: Iterable[str]) -> Network:
    """Named for the first of its files."""
    files = list(files)
    sentence = f"Read from {words.some(files)}."
    return naming.with_source(network, sentence, PurePosixPath(files[0]).stem)
