// The Plan page's results: choosing a plan, and picking a site.
(() => {
  const FOCUS_MS = 350;
  const { store, stored, change } = rlnet;
  const hasNoFront = (shown) => !shown?.version;

  // A store that lies under a facility's marker takes the click that was meant for the facility.
  function facilityOver(store) {
    const plot = document.querySelector("#map .js-plotly-plot");
    const pixels = Math.abs(internals.pixelOf(plot, 1, 0).x - internals.pixelOf(plot, 0, 0).x);
    for (const { x, y, customdata: ids = [], marker } of internals.traces(plot).toReversed()) {
      const covers = (_, n) =>
        pixels * Math.hypot(x[n] - store.x, y[n] - store.y) <= (marker.size[n] ?? marker.size) / 2 + 2;
      if (ids.some(covers)) return ids.findLast(covers);
    }
    return null;
  }

  (window.dash_clientside ??= {}).results = {
    hasNoFront,

    enlarge: (clicks) => (clicks % 2 ? ["true", "plan enlarged"] : ["false", "plan"]),

    chooseNamed() {
      store("choice", { plan: dash_clientside.callback_context.triggered_id.named });
    },

    showChoice(shown, choice, _, texts) {
      const { states_list, triggered_id } = dash_clientside.callback_context;
      const [buttons, boxes] = states_list;
      const disabled = hasNoFront(shown);
      for (const { id } of buttons) {
        change(id, { disabled, "aria-pressed": String(!disabled && id.named === choice.plan) });
      }
      // The box that made the choice keeps its text, and the others are emptied.
      for (const [n, { id }] of boxes.entries()) {
        change(id, { disabled });
        if (id.limit in choice && !texts[n]) change(id, { value: String(choice[id.limit]) });
        if (!(id.limit in choice) && texts[n] && triggered_id === "choice") change(id, { value: "" });
      }
    },

    pickSite(click) {
      if (!click) return;
      const site = click.points[0].customdata ?? facilityOver(click.points[0]);
      store("site", site === stored("site") ? null : site);
      document.activeElement.blur(); // Plotly keeps a click from moving the focus
    },
  };

  window.dashAgGridFunctions = {
    ...window.dashAgGridFunctions,

    canPick: (row) => "site" in row || "solution" in row,

    pickRow({ data, event }) {
      if (event.key && event.key !== "Enter") return;
      if ("solution" in data) store("choice", { tardiness: data.tardiness });
      if (!("site" in data)) return;
      store("site", data.site);
      if (event.key) setTimeout(() => document.getElementById("site-keep").focus(), FOCUS_MS);
    },
  };
})();
