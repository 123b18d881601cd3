"""Will it hold? One design of the run, routed again under each case that the page shows."""

from contextlib import suppress
from functools import lru_cache
from typing import Any

import dash_bootstrap_components as dbc
from dash import Dash, Input, Output, State, dcc, html, no_update
from dash.exceptions import PreventUpdate

from rlnet import analysis
from rlnet.analysis import PARAMETERS, descriptions, words
from rlnet.analysis.designs.frozen import queueing_warning
from rlnet.analysis.designs.routing import ready_to_route
from rlnet.analysis.sensitivity.sweeps import SWEEP_VALUES, seconds_per_value
from rlnet.errors import InputError
from rlnet.runs import Runs, naming
from rlnet.runs.records import Run
from rlnet.web import fields, overlay, polling, run_picker, widgets

CHANGES = {
    "volume": "Volume",
    "transport_cost": "Transport cost",
    "transport_time": "Transport time",
}
NO_FRONT = "This run has no front yet. Its designs can be tested once it has."
NO_CASES = "Sweep a parameter, or try a case below, to route this design again under it."
REGRET = "How much less a plan as punctual costs on that case's own front."


def layout() -> html.Section:
    changes = [
        fields.labelled(widgets.with_unit(label, "±%"), fields.text_input(f"case-{name}", 0))
        for name, label in CHANGES.items()
    ]
    return widgets.panel(
        "Will it hold?",
        html.Div(id="held"),
        html.Div([*changes, widgets.button("Try it", "case-try")], className="strip case"),
        html.Div(id="case-error", className="field-error", role="alert"),
        dcc.Store("tried-case"),
        polling.retry("held-retry"),
        tools=fields.labelled("Freeze", dbc.Select(id="frozen", size="sm")),
        className="holding",
    )


@lru_cache(maxsize=int(SWEEP_VALUES.most) + 2)
def _held(runs: Runs, base_id: str, version: int, frozen: str, network_id: str) -> analysis.Held:
    """Kept, since the table is drawn again each time that a member of the sweep ends."""
    plan = overlay.frozen_plan(runs, base_id, frozen)
    assert plan is not None
    return analysis.hold(plan, runs.network(network_id))


def _row(runs: Runs, label: str, run: Run, held: analysis.Held) -> list[Any]:
    if held.plan is None:
        return [label, html.Td(held.problem, colSpan=5, className="short")]
    plan, front = held.plan, overlay.front_of(runs, run.id)
    regret = descriptions.describe_regret(plan, front) if front else words.MISSING
    return [
        label,
        words.number(plan.total_cost),
        words.number(plan.tardiness),
        words.percent(plan.summary["share_on_time"].iloc[0]),
        f"{len(analysis.nearly_full(plan))} of {len(plan.capacity)}",
        "solving…" if run.active else regret,
    ]


def _factor(label: str, typed: str | None) -> float:
    text = (typed or "").strip().removesuffix("%").replace("−", "-") or "0"
    with suppress(ValueError):
        if -100 < float(text) < 1e6:
            return 1 + float(text) / 100
    raise InputError(f"{label} takes a change above -100%, such as 10 or -5, not {typed!r}.")


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("frozen", "options"),
        Output("frozen", "value"),
        Input("sweep-base", "value"),
        State("chosen-plan", "data"),
    )
    def offer(base_id: str | None, chosen: overlay.Point | None) -> Any:
        choices = {name: f"The {name} plan" for name in ("balanced", "cheapest", "fastest")}
        if chosen and chosen["run"] == base_id:
            choices = {f"tardiness:{chosen['tardiness']}": "The plan you chose"} | choices
        if base_id:
            choices |= {f"pin:{pin.id}": f"Pinned: {pin.name}" for pin in runs.pins.list(base_id)}
        options = [{"label": label, "value": value} for value, label in choices.items()]
        return options, next(iter(choices))

    app.clientside_callback(
        "(frozen, base) => [base, frozen]",
        Output("overlay-frozen", "data"),
        Input("frozen", "value"),
        State("sweep-base", "value"),
    )

    @app.callback(
        Output("held", "children"),
        Output("held-retry", "disabled"),
        Input("frozen", "value"),
        Input("overlay-ended", "data"),
        Input("held-retry", "n_intervals"),
        Input("sweep-cases", "data"),
        State("sweep-base", "value"),
    )
    def show(frozen: str | None, _: Any, __: int, named: Any, base_id: str | None) -> Any:
        if not named or named["base"] != base_id:
            raise PreventUpdate  # those are still the cases of the run shown before
        plan = overlay.frozen_plan(runs, base_id, frozen)
        if not (plan and base_id and frozen):
            return widgets.empty(NO_FRONT), True
        said = widgets.remarks([analysis.headroom(plan).sentence, queueing_warning(plan)])
        cases = overlay.present(runs, named["runs"])
        if all(run.id == base_id for _, run in cases):
            return [said, widgets.empty(NO_CASES)], True
        if not ready_to_route(network=plan.network):
            return [said, widgets.empty(run_picker.COMPILING)], False
        version = runs.get(base_id).version
        rows = [
            _row(runs, label, run, _held(runs, base_id, version, frozen, run.network_id))
            for label, run in cases
        ]
        headings = [
            "Routed again for",
            widgets.with_unit("Total cost", words.cost_unit(plan.network)),
            widgets.with_unit("Tardiness", words.TARDINESS_UNIT),
            "On time",
            "Nearly full",
            widgets.with_unit("Regret", words.cost_unit(plan.network)),
        ]
        table = widgets.table("The frozen design in each case", headings, rows)
        return [said, table, html.P(f"Regret: {REGRET.lower()}", className="hint")], True

    @app.callback(
        Output("tried-case", "data"),
        Output("case-error", "children"),
        Input("case-try", "n_clicks"),
        State("sweep-base", "value"),
        State("sweep-cases", "data"),
        [State(f"case-{name}", "value") for name in CHANGES],
        running=[(Output("case-try", "disabled"), True, False)],
        prevent_initial_call=True,
    )
    def try_case(_: int, base_id: str, named: Any, *typed: str | None) -> Any:
        base, labels = runs.get(base_id), []
        network = runs.network(base.network_id)
        try:
            for (name, label), text in zip(CHANGES.items(), typed, strict=True):
                if (factor := _factor(label, text)) != 1:
                    network = analysis.vary(network, name, factor)
                    labels.append(PARAMETERS[name].describe(factor))
        except InputError as error:
            return no_update, str(error)
        if not labels:
            return None, "Change at least one of the three: 10 is a tenth more."
        for listed, run in overlay.present(runs, named and named["runs"]):
            if naming.same_inputs(runs.network(run.network_id), network):
                return no_update, f"This case is in the table already, as “{listed}”."
        label = ", ".join(labels).capitalize()
        options = base.options.changed(time_limit=seconds_per_value(network))
        runs.keep(base_id)
        known = runs.latest(base.study_id, runs.put_network(network))
        run_id = known.id if known else runs.submit(network, options, label, start=base_id)
        return {"base": base_id, "label": label, "run": run_id}, None
