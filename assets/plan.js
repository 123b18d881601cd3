// The parts of the Plan page that need no server: choosing, polling and the address bar.
(() => {
  const POLL_MS = 400;
  const PATIENCE_MS = 5000;
  const TYPING_MS = 350;

  const store = (id, data) => dash_clientside.set_props(id, { data });
  const stored = (id) => window.dash_component_api.getLayout(id)?.props.data;
  const hasNoFront = (shown) => !shown?.version;

  let typing;

  // A store that lies under a facility's marker takes the click that was meant for the facility.
  function facilityOver(store) {
    const { _fullData: traces, _fullLayout: axes } = document.querySelector("#map .js-plotly-plot");
    const pixels = Math.abs(axes.xaxis.l2p(1) - axes.xaxis.l2p(0));
    for (const { x, y, customdata: ids = [], marker } of traces.toReversed()) {
      const covers = (_, n) =>
        pixels * Math.hypot(x[n] - store.x, y[n] - store.y) <= (marker.size[n] ?? marker.size) / 2 + 2;
      if (ids.some(covers)) return ids.find(covers);
    }
    return null;
  }

  (window.dash_clientside ??= {}).plan = {
    hasNoFront,

    enlarge: (clicks) => (clicks % 2 ? ["true", "plan enlarged"] : ["false", "plan"]),

    afterTyping() {
      clearTimeout(typing);
      typing = setTimeout(() => {
        if (document.getElementById("status")) store("form-edited", Date.now());
      }, TYPING_MS);
    },

    writeAddress(told, shown, network, choice) {
      if (!told) return dash_clientside.no_update; // the run is not known yet
      const query = new URLSearchParams({
        ...(shown && { run: shown.run }),
        ...(network !== shown?.network && { network }),
        ...(shown && choice.plan !== "balanced" && choice),
      });
      const href = `/?${query}`;
      if (location.pathname !== "/" || href === stored("address")) return dash_clientside.no_update;
      history.replaceState(null, "", href);
      dash_clientside.set_props("to-plan", { href });
      return href;
    },

    chooseNamed() {
      store("choice", { plan: dash_clientside.callback_context.triggered_id.named });
    },

    showChoice(shown, choice, texts) {
      const { callback_context, no_update } = dash_clientside;
      const [buttons, , limits] = callback_context.outputs_list;
      const off = hasNoFront(shown);
      // The box that made the choice keeps its text, and the others are emptied.
      const inBox = ({ id }, n) => {
        if (id.limit in choice) return texts[n] ? no_update : String(choice[id.limit]);
        return texts[n] && callback_context.triggered_id === "choice" ? "" : no_update;
      };
      const pressed = buttons.map(({ id }) => String(!off && id.named === choice.plan));
      return [pressed, buttons.map(() => off), limits.map(() => off), limits.map(inBox)];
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
      if (event.key) setTimeout(() => document.getElementById("site-keep").focus(), TYPING_MS);
    },
  };

  // Dash drops an answer once it has asked again, so ask only when the page has caught up.
  let asked = 0;
  setInterval(() => {
    const state = document.getElementById("status")?.dataset.state;
    const busy = document.querySelector("._dash-loading-callback");
    if (!["queued", "running"].includes(state) || (busy && Date.now() - asked < PATIENCE_MS)) return;
    store("tick", (asked = Date.now()));
  }, POLL_MS);

  // Whatever was asked while the server was away got no answer.
  window.addEventListener("rlnet:reconnected", () => {
    if (!document.getElementById("status")) return;
    dash_clientside.set_props("plan", { "aria-busy": "false" });
    store("tick", Date.now());
    store("form-edited", Date.now());
    store("shown", stored("shown") && { ...stored("shown"), again: Date.now() });
  });
})();
