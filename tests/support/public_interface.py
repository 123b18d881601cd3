"""Every public name, signature, flag and column, one to a line.

After adding one on purpose: python -m tests.support.public_interface
"""

import dataclasses
import inspect
import io
from pathlib import Path
from typing import get_args

import rlnet
from rlnet.analysis import PARAMETERS, Allowance, Held, LikeForLike, Rule, Simulation, Sweep, Today
from rlnet.analysis.designs.headroom import Headroom
from rlnet.analysis.designs.today import Gains
from rlnet.analysis.new_sites.suggesting import Suggestions
from rlnet.analysis.selection import Step
from rlnet.cli import COMMANDS, EXIT_STATUS, parser_of
from rlnet.errors import Fault
from rlnet.files.exports import EXPORTS, export
from rlnet.model.front import Reason, Status
from rlnet.network import Recipe
from rlnet.solver import Options
from tests.support.stored_run import RUN, read_csv

PINNED = Path(__file__).parents[1] / "public_interface.txt"

# The other members of these classes serve rlnet's own layers, and may change.
MEMBERS = {
    "Network": "__init__ sites stores facilities plants products lanes settings notes invented "
    "replace with_settings with_sites",
    "InputError": "faults",
    "Front": "network status table gap plan cheapest fastest cost_at lower_bound",
    "Plan": "network solution total_cost tardiness lower_bound summary capacity flows parts",
    "Settings": "changed",
}
# What public functions and members give. The members are public, and the classes are not.
RESULTS = {
    Fault: "cause file line field",
    Status: "method reason seconds designs_tried",
    Today: "plan short broken_rules notes against",
    Gains: "same_service saving same_cost tardiness_saved sentence",
    Step: "solution extra_cost tardiness_saved sentence",
    Headroom: "growth facilities stores sentence",
    Allowance: "queue_hours share_on_time trials",
    Held: "curve plan problem regret",
    LikeForLike: "plan extra_cost sentence",
    Rule: "text",
    Simulation: "plan periods seed share_on_time share_on_time_margin tardiness tardiness_margin "
    "summary facilities turnaround",
    Suggestions: "table network",
    Sweep: "parameter fronts failures table",
}

# Optional keywords that came after a function's release. Its released line stays as it was.
ADDED_KEYWORDS = {"rlnet.solve": "threads", "rlnet.read": "places tables units answers"}


def public_names():
    """Each public function and class, by its full name."""
    for module in (rlnet, rlnet.analysis):
        for name in module.__all__:
            if not inspect.ismodule(value := getattr(module, name)):
                yield f"{module.__name__}.{name}", value


def flags(command):
    actions = parser_of(command)._actions
    names = [name for a in actions for name in a.option_strings or [a.metavar or a.dest]]
    return [name for name in names if name not in ("-h", "--help")]


def lines():
    for name, value in public_names():
        yield name + _signature(value, without=ADDED_KEYWORDS.get(name, "").split())
        for keyword in ADDED_KEYWORDS.get(name, "").split():
            parameter = inspect.signature(value).parameters[keyword]
            assert parameter.kind is parameter.KEYWORD_ONLY
            assert parameter.default is not parameter.empty
            yield f"{name} takes {keyword}={parameter.default!r}"
        for member in _members(value) if inspect.isclass(value) else ():
            yield f"{name}.{member}{_signature(getattr(value, member, None))}"
    for kind, members in RESULTS.items():
        for member in (name for name in _members(kind) if name in members.split()):
            yield f"{kind.__name__}.{member}{_signature(getattr(kind, member, None))}"
    yield from (f"Status reason may be {reason}" for reason in get_args(Reason))
    yield from (f"sweep parameter {name}" for name in PARAMETERS)
    for declared in (rlnet.Settings, Options, Recipe):
        for name, declaration in declared.declarations().items():
            yield f"{declared.__name__} {name} = {declaration.default!r}"
            yield from (f"{declared.__name__} {name} may be {one}" for one in declaration.choices)
    for command in COMMANDS:
        yield from (f"rlnet {command} {flag}" for flag in flags(command))
    yield from (f"exit {status} on {error.__name__}" for error, status in EXIT_STATUS.items())
    front = rlnet.load(RUN)
    for file in (name for name in EXPORTS if name.endswith(".csv")):
        table = read_csv(io.BytesIO(export(file, front.plan(1), front)))
        yield from (f"{file} column {n + 1} is {column}" for n, column in enumerate(table))
    for name, table in _analysis_tables(front).items():
        yield from (f"{name} has the column {column}" for column in table)


def _analysis_tables(front):
    analysis, first, last = rlnet.analysis, front.plan(1), front.fastest()
    simulation = analysis.simulate(first, 2)
    return {
        "compare": analysis.compare({"A": first, "B": last}),
        "distinct_designs": analysis.distinct_designs(front),
        "input_differences": analysis.input_differences({"A": front.network, "B": front.network}),
        "nearly_full": analysis.nearly_full(first),
        "safe_sites": analysis.safe_sites(front),
        "simulate.summary": simulation.summary,
        "simulate.facilities": simulation.facilities,
        "simulate.turnaround": simulation.turnaround,
        "site_changes": analysis.site_changes(first, last),
        "store_moves": analysis.store_moves(first, last),
    }


def _members(kind):
    if kind.__name__ in MEMBERS:
        fields = getattr(kind, "__dataclass_fields__", ())
        known = {*dir(kind("") if kind is rlnet.InputError else kind), *fields}
        return [name for name in MEMBERS[kind.__name__].split() if name in known]
    fields = [f.name for f in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    return [name for name in dict.fromkeys([*fields, *vars(kind)]) if not name.startswith("_")]


def _signature(value, without=()):
    if not inspect.isfunction(inspect.unwrap(value)):
        return ""
    parameters = inspect.signature(value).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in parameters if p.name not in ("self", *without)]
    return str(inspect.Signature(bare))


if __name__ == "__main__":
    PINNED.write_text("".join(f"{line}\n" for line in lines()), encoding="utf-8", newline="\n")
