"""Gathering what the report says, and filling in `report.html`."""

import base64
from datetime import date
from importlib.metadata import version
from typing import Any

from rlnet import analysis
from rlnet.analysis import Simulation, descriptions, inputs, words
from rlnet.analysis.designs import frozen
from rlnet.analysis.queues import delivery
from rlnet.analysis.rules import shows_units
from rlnet.arguments import checks_kinds
from rlnet.errors import InputError
from rlnet.files.bundled import folder
from rlnet.files.writing import network_bytes
from rlnet.model import Front, Plan
from rlnet.model.assignment import split_stores
from rlnet.model.front import size_in_words
from rlnet.phrases import counted
from rlnet.reports import tables

LABEL_SCRIPTS = ("_internals.js", "map_labels.js")
MOST_ASSUMED_NAMED = 10
PAGE_PIXELS = 690
"""Fits A4 and Letter. Figures are no wider on a screen, so printing redraws nothing."""
ENDINGS = {
    "proven": "ended once every plan was proven",
    "converged": "ended when it found nothing better",
    "time_limit": "ran out of time",
    "stopped": "was stopped",
    "running": "had not ended",
}


@checks_kinds
def report(front: Front, plan: Plan | None = None, *, title: str | None = None) -> str:
    """The HTML of a report on one plan of a front; the balanced one unless another is given.

    It needs no other file and no network. Save it as UTF-8.
    """
    # Imported here so that `import rlnet.reports` stays light.
    from jinja2 import Environment, PackageLoader, StrictUndefined
    from plotly.offline import get_plotlyjs

    plan = plan or analysis.balanced(front)
    network = front.network
    if plan.network is not network and len(
        analysis.input_differences({"front": network, "plan": plan.network})
    ):
        raise InputError("the plan and the front are of different networks")
    today = _today(front, plan)
    safe = analysis.safe_sites(front)
    outcome = delivery.delivered(plan)
    simulation = outcome if isinstance(outcome, Simulation) else None
    templates = Environment(
        loader=PackageLoader("rlnet.reports", "template"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return templates.get_template("report.html").render(
        title=title or "Repair network plan",
        made=f"{date.today():%Y-%m-%d}, with rlnet {version('rlnet')}",
        tiles=_tiles(plan, simulation),
        delivers=delivery.describe_delivery(simulation)
        if simulation
        else f"Not simulated: {outcome}",
        why_it_differs=delivery.explain_difference(simulation) if simulation else "",
        assumptions=_model_assumptions(plan),
        paragraphs=descriptions.describe_plan(plan),
        next_step=analysis.next_step(front, plan).sentence,
        proof=descriptions.describe_proof(plan),
        solve=_describe_solve(front),
        alternatives=tables.alternatives(front, plan, simulation),
        facilities=tables.facilities(plan, safe, simulation),
        today=today,
        risks=[
            analysis.headroom(plan).sentence,
            frozen.queueing_warning(plan),
            descriptions.describe_safe_sites(safe),
        ],
        settings=inputs.sizes_in_words(network) | inputs.settings_in_words(network),
        rules=analysis.active_rules(network),
        invented=inputs.assumed_values(network),
        most_invented=MOST_ASSUMED_NAMED,
        assumed=list(dict.fromkeys([*network.invented.values(), *network.notes])),
        period=network.settings.period,
        shows_units=shows_units(plan),
        has_plants=len(network.plants) > 0,
        on_globe=network.on_globe,
        input_tables=tables.inputs(network),
        network_zip=base64.b64encode(network_bytes(network, "zip")).decode(),
        figures=_figures(front, plan, today.get("plan"), simulation),
        plotly_js=get_plotlyjs(),
        labels_js="".join((folder("assets") / name).read_text("utf-8") for name in LABEL_SCRIPTS),
    )


def _tiles(plan: Plan, simulation: Simulation | None) -> list[tuple[str, str, str]]:
    figures, network = plan.summary.iloc[0], plan.network
    proof = "of the least cost" if figures["gap"] <= words.LOOSE_GAP else "not proven"
    units, among = counted(int(figures["units"]), "unit"), f"of {len(network.facilities):,}"
    simulated = []
    if simulation:
        margin = f"±{words.points(simulation.share_on_time_margin)}"
        simulated = [("Simulated", words.percent(simulation.share_on_time), margin)]
    return [
        ("Total cost", words.number(plan.total_cost), words.cost_unit(network)),
        ("Tardiness", words.number(plan.tardiness), words.TARDINESS_UNIT),
        ("On time", words.percent(figures["share_on_time"]), f"within {words.promise(network)}"),
        *simulated,
        ("Facilities", str(figures["facilities"]), units if shows_units(plan) else among),
        ("Proven within", words.proven(figures["gap"]), proof),
    ]


def _model_assumptions(plan: Plan) -> list[str]:
    """What the model assumes about splitting and queues, under this network's rules."""
    network, settings = plan.network, plan.network.settings
    splitting = "Each store sends all its returns to one facility."
    if not settings.single_sourcing:
        split = counted(split_stores(plan), "store")
        splitting = f"A store's returns may be split between facilities. This plan splits {split}."
    waiting = "In the stated figures, nothing waits in a queue."
    if settings.queue_hours:
        waiting = (
            f"The stated figures add a random wait of {words.hours(settings.queue_hours)} on "
            f"average, for which every open site keeps {words.hours(network.sizes.reserve_hours)} "
            f"a {settings.period} free."
        )
    return [
        splitting,
        f"Turnaround is the round trip plus the repair. {waiting}",
        "In the simulated figures, returns arrive at random and are served in order of arrival. "
        "Each period starts empty, and a margin is that of 95% confidence.",
    ]


def _describe_solve(front: Front) -> str:
    status = front.status
    found = size_in_words(front)
    text = (
        f"The solve (method {status.method}) found {found} in {status.seconds:,.1f} seconds, and "
        f"{ENDINGS[status.reason]}."
    )
    proven = f" Every plan on the front is proven within {words.gap(front.gap)}."
    return text + (proven if front.gap <= words.LOOSE_GAP else "")


def _today(front: Front, plan: Plan) -> dict[str, Any]:
    """Empty if the network does not give today's."""
    if not analysis.has_today(front.network):
        return {}
    try:
        now = analysis.today(front.network)
    except InputError as error:
        return {"plan": None, "notes": [str(error)]}
    if now.plan is None:
        return {"plan": None, "notes": now.notes}
    return {
        "plan": now.plan,
        "notes": now.notes,
        "difference": descriptions.describe_difference(now.plan, plan, "today"),
        "gains": now.against(front).sentence,
        "lines": descriptions.side_by_side({"Today": now.plan, "This plan": plan}),
        "sites": tables.site_changes(now.plan, plan),
        "moves": tables.store_moves(now.plan, plan),
    }


def _figures(
    front: Front, plan: Plan, today: Plan | None, simulation: Simulation | None
) -> dict[str, Any]:
    from plotly.io import to_json

    from rlnet.figures import style
    from rlnet.figures.front import front_figure
    from rlnet.figures.plan_map import plan_map
    from rlnet.figures.service import service_figure

    drawn = {"front": (front_figure(front, plan, today=today), 300), "map": (plan_map(plan), 430)}
    drawn["service"] = (service_figure(plan, simulation), 190)
    if today:
        drawn["map-today"] = (plan_map(today), 360)
    return {
        name: {
            # Plotly escapes <, > and / in its JSON, so no name can end the script around it.
            "json": to_json(figure, validate=False),
            "size": {"width": PAGE_PIXELS, "height": height},
            "config": style.CONFIG,
        }
        for name, (figure, height) in drawn.items()
    }
