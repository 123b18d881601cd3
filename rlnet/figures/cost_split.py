"""Where a plan's money goes."""

import plotly.graph_objects as go

from rlnet.analysis.descriptions import describe_haulage
from rlnet.figures import formats, style
from rlnet.model import Plan


def cost_split(plan: Plan) -> go.Figure:
    summary, unit = plan.summary.iloc[0], formats.escape(formats.cost_unit(plan.network))
    costs = {
        "Installation": summary["fixed_cost"],
        "Transport": summary["transport_cost"] - summary["handling_cost"],
        **({"Handling": summary["handling_cost"]} if summary["handling_cost"] else {}),
        "Parts": summary["parts_cost"],
    }
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": list(costs.values()),
        "y": list(costs),
        "text": [
            f" <b>{formats.number(cost)}</b> {unit}"
            f" ({formats.ratio(cost / (plan.total_cost or 1))})"
            for cost in costs.values()
        ],
        "textposition": "outside",
        "textfont": {"color": style.INK, "size": 12},
        "constraintext": "none",
        "cliponaxis": False,
        "marker": {"color": style.ACCENT, "opacity": 0.8, "cornerradius": 3},
        "hoverinfo": "skip",
    }
    return style.figure(
        [bars],
        xaxis={"visible": False, "fixedrange": True, "rangemode": "nonnegative"},
        yaxis={"autorange": "reversed", "fixedrange": True, "tickfont": {"size": 12}},
        margin={"l": 96, "r": 210},
        bargap=0.35,
        annotations=[
            style.note(
                formats.escape(describe_haulage(plan)), x=1, y=0, xanchor="right", xshift=200
            )
        ],
    )
