"""The model on disk, for anyone to check a plan in their own solver."""

from os import PathLike

from rlnet.arguments import checks_kinds
from rlnet.files.disk import path_of, write_file
from rlnet.network import Network
from rlnet.solver.model_file import model_bytes


@checks_kinds
def write_model(
    network: Network, path: str | PathLike[str], max_tardiness: float | None = None
) -> None:
    """Write the MIP whose optimum is the cheapest plan within a limit, as an .mps or .lp file."""
    path = path_of(path)
    write_file(path, model_bytes(network, path.suffix.lower().removeprefix("."), max_tardiness))
