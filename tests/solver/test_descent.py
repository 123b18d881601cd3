"""Local search at one weight, above all the heavy ones near the fastest plan."""

from threading import Event

import numpy as np
import pytest

import rlnet
from rlnet.model import Problem
from rlnet.solver.assignment.solver import AssignmentSolver
from rlnet.solver.certify.piecewise import NOTHING
from rlnet.solver.job import Job
from rlnet.solver.options import Options
from rlnet.solver.search.descent import Descent
from rlnet.solver.search.effort import Effort
from rlnet.solver.search.exploration import Explorer
from rlnet.solver.search.starts import end_designs
from rlnet.solver.search.tasks import descend

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def explorer_and_roomy_design(network):
    problem = Problem.of(network)
    assigner = AssignmentSolver(problem)
    explorer = Explorer(assigner, Effort(len(problem.load), Event()), NOTHING, lambda _: False)
    return explorer, end_designs(Job(problem, Options()), assigner)[-1]


@pytest.fixture(scope="module")
def fastest():
    """A descent on a network of many sites, and its fastest design with the units tuned."""
    network = rlnet.generate(stores=600, facilities=70, side=450, seed=5)
    explorer, roomy = explorer_and_roomy_design(network)
    descent = Descent(explorer)
    return descent, descent.tune(descent.start(roomy, explorer.assigner.most_weight))


def test_tuning_leaves_no_unit_to_spare(fastest):
    descent, tuned = fastest
    for facility in np.flatnonzero(tuned.units > 1):
        fewer = tuned.units - (np.arange(len(tuned.units)) == facility)
        assert not descent.start(fewer, tuned.assignment.weight).beats(tuned)


def test_squeezing_frees_units_that_no_single_move_does(fastest):
    descent, tuned = fastest
    squeezed = descent.squeeze(tuned)
    assert squeezed.units.sum() < tuned.units.sum()
    assert squeezed.tardiness == pytest.approx(tuned.tardiness, rel=1e-9)


def test_tuning_adds_the_units_that_a_heavier_weight_needs(fastest):
    descent, tuned = fastest
    lean = descent.tune(descent.start(tuned.units, 1.0))
    assert lean.tardiness > 1.01 * tuned.tardiness
    mended = descent.tune(descent.start(lean.units, tuned.assignment.weight))
    assert mended.tardiness == pytest.approx(tuned.tardiness, rel=1e-6)


def test_a_descent_that_spends_all_its_effort_still_offers_its_design():
    explorer, roomy = explorer_and_roomy_design(rlnet.generate(3))
    explorer.consider(roomy)
    allowed = explorer.effort.spent + 1e-3
    descend(explorer, explorer.finds[0], explorer.assigner.even_weight, allowed)
    assert explorer.effort.halted
    assert len(explorer.finds) == 2
