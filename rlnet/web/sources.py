"""Where a network came from: a sample, the generator or the planner's files. A note says which."""

from collections.abc import Iterable
from functools import cache
from pathlib import PurePosixPath

from rlnet.analysis import words
from rlnet.files.samples import SAMPLES, sample
from rlnet.network import Network
from rlnet.runs import Runs, Study, naming


@cache
def named_sample(name: str) -> Network:
    network, about = sample(name), SAMPLES[name]
    return naming.with_source(network, about.description, about.title, sample=name)


def stored_sample(runs: Runs, name: str) -> str:
    return runs.put_network(named_sample(name))


def study_apart(runs: Runs, study_id: str | None, network_id: str) -> str | None:
    """The study for an invented network, if the open one is the planner's own and must stay so."""
    study = runs.studies.find(study_id)
    if study is None or not _is_own(runs, study):
        return None
    same = (each for each in runs.studies.list() if each.network_id == network_id)
    spare = next((each.id for each in same if not _is_own(runs, each)), None)
    return spare or runs.studies.begin(network_id)


def _is_own(runs: Runs, study: Study) -> bool:
    """Whether the planner has named it, or has their own sites in it or in one of its runs."""
    if study.name != naming.name_of(runs.network(study.network_id)):
        return True
    ids = dict.fromkeys([study.network_id, *(run.network_id for run in runs.list(study.id))])
    origins = (naming.source_of(runs.network(each)) for each in ids)
    return any(origin.keys().isdisjoint({"sample", "generated"}) for origin in origins)


def drawn(network: Network, seed: object) -> Network:
    sentence = f"Drawn by the paper's recipe, seed {seed}. Every figure is invented."
    name = f"Generated: {naming.name_of(network)}"
    return naming.with_source(network, sentence, name, generated=True)


def uploaded(network: Network, files: Iterable[str]) -> Network:
    """Named for the first of its files."""
    files = list(files)
    sentence = f"Read from {words.some(files)}."
    return naming.with_source(network, sentence, PurePosixPath(files[0]).stem)
