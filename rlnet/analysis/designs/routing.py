"""Flows for a design that is given and not chosen: today's, a typed one or a frozen one."""

import threading
from collections.abc import Mapping
from functools import cache, partial

import numpy as np

from rlnet import solver
from rlnet.analysis.designs.headroom import design_headroom
from rlnet.analysis.designs.notation import units_of
from rlnet.arguments import checks_kinds
from rlnet.errors import NoPlanError
from rlnet.model import Front
from rlnet.network import Network


@checks_kinds
def route(network: Network, design: Mapping[str, float] | str) -> Front:
    """The whole curve of one design: `{"F1": 4, "F4": 23}`, "F1 = 4, F4 = 23" or "(F1,4)(F4,23)".

    Facilities go by id or by name. The design may break the bounds on units and on facilities.
    Raises `NoPlanError`, saying where, if it cannot carry the volume. Under `single_sourcing`
    the rows are separate plans from a brief search, which may raise `NoPlanFoundError`.
    """
    return route_units(network, units_of(network, design))


def route_units(network: Network, units: np.ndarray) -> Front:
    room = design_headroom(network, units)
    if not room.fits:
        raise NoPlanError(room.sentence)
    solver.warm_up()
    return solver.route_design(network, units)


def ready_to_route(wait: float = 3.0, network: Network | None = None) -> bool:
    """Whether routing can start at once. If not, the solver goes on loading in the background.

    The first load on a machine compiles for half a minute, which a web request must not wait for.
    A `network` with `single_sourcing` needs further kernels.
    """
    loading = _loading(network is not None and network.settings.single_sourcing)
    loading.join(wait)
    return not loading.is_alive()


@cache
def _loading(single_sourcing: bool) -> threading.Thread:
    load = partial(solver.warm_up, single_sourcing=single_sourcing)
    thread = threading.Thread(target=load, name="load-solver", daemon=True)
    thread.start()
    return thread
