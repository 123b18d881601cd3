// The parts of the Plan page that need no server: choosing, the state and the address bar.
(() => {
  const TYPING_MS = 350;

  const store = (id, data) => dash_clientside.set_props(id, { data });
  const propsOf = (id) => window.dash_component_api.getLayout(id)?.props ?? {};
  const stored = (id) => propsOf(id).data;
  const hasNoFront = (shown) => !shown?.version;

  let typing, latestState;

  // Dash visits every component at each update, so one that changes nothing is worth leaving out.
  function change(id, props) {
    const now = propsOf(id);
    if (Object.keys(props).some((name) => props[name] !== now[name])) dash_clientside.set_props(id, props);
  }

  function setState(state, run) {
    const active = ["queued", "running"].includes(state);
    change("status", { "data-state": state, "data-run": run });
    change("tick-clock", { "data-ticking": active });
  }

  // A store that lies under a facility's marker takes the click that was meant for the facility.
  function facilityOver(store) {
    const { _fullData: traces, _fullLayout: axes } = document.querySelector("#map .js-plotly-plot");
    const pixels = Math.abs(axes.xaxis.l2p(1) - axes.xaxis.l2p(0));
    for (const { x, y, customdata: ids = [], marker } of traces.toReversed()) {
      const covers = (_, n) =>
        pixels * Math.hypot(x[n] - store.x, y[n] - store.y) <= (marker.size[n] ?? marker.size) / 2 + 2;
      if (ids.some(covers)) return ids.findLast(covers);
    }
    return null;
  }

  (window.dash_clientside ??= {}).plan = {
    hasNoFront,

    // The last run's ending must not be taken for that of the one just asked for.
    expectRun() {
      latestState = null;
      setState("queued", document.getElementById("status").dataset.run);
    },

    // A run has ended only once its result is on the screen. Dash counts a callback that
    // returns a promise as work under way, so this one returns none: it would wait for itself.
    showState(told) {
      if (!told) return;
      latestState = told;
      const show = () =>
        latestState === told && document.getElementById("status") && setState(told.state, told.run);
      if (told.ended) dash_clientside.polling.caughtUp().then(show);
      else show();
    },

    enlarge: (clicks) => (clicks % 2 ? ["true", "plan enlarged"] : ["false", "plan"]),

    afterTyping() {
      clearTimeout(typing);
      typing = setTimeout(() => {
        if (document.getElementById("status")) store("form-edited", Date.now());
      }, TYPING_MS);
    },

    writeAddress(told, shown, network, choice) {
      if (!told) return; // the run is not known yet
      const query = new URLSearchParams({
        ...(shown && { run: shown.run }),
        ...(network !== shown?.network && { network }),
        ...(shown && choice.plan !== "balanced" && choice),
      });
      const href = `/?${query}`;
      if (location.pathname !== "/") return;
      if (href !== location.pathname + location.search) history.replaceState(null, "", href);
      change("to-plan", { href });
    },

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
      if (event.key) setTimeout(() => document.getElementById("site-keep").focus(), TYPING_MS);
    },
  };

  // What Advanced holds would open below the fold.
  document.addEventListener(
    "toggle",
    ({ target }) => target.matches(".advanced[open]") && target.scrollIntoView({ block: "nearest" }),
    { capture: true },
  );

  // Whatever was asked while the server was away got no answer.
  window.addEventListener("rlnet:reconnected", () => {
    if (!document.getElementById("status")) return;
    dash_clientside.set_props("plan", { "aria-busy": "false" });
    store("form-edited", Date.now());
    store("shown", stored("shown") && { ...stored("shown"), again: Date.now() });
  });
})();
