// The parts of the Plan page that need no server: choosing, polling and the address bar.
(() => {
  const POLL_MS = 400;
  const PATIENCE_MS = 5000;
  const TYPING_MS = 350;
  const LONG_STEP = 10;

  const store = (id, data) => dash_clientside.set_props(id, { data });
  const stored = (id) => window.dash_component_api.getLayout(id)?.props.data;
  const hasNoFront = (shown) => !shown?.version;

  let typing;
  let chosenTardiness;

  // A point is remembered by its tardiness, which outlasts its row as the front improves.
  function choose(tardiness) {
    chosenTardiness = tardiness;
    store("choice", { tardiness });
  }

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

    toggled: (clicks) => String(clicks % 2 === 1),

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

    ringedFront(drawing, ring, shown) {
      if (!drawing) return dash_clientside.no_update;
      chosenTardiness = ring?.xanchor;
      // Plotly writes the zoom into the layout that it is given, so it gets a copy.
      const layout = structuredClone(drawing.layout);
      return { ...drawing, layout: { ...layout, shapes: ring ? [ring] : [], uirevision: shown?.run } };
    },

    chooseClicked(click) {
      if (!click) return;
      choose(click.points[0].x);
      dash_clientside.set_props("front", { clickData: null }); // or the same point could not be clicked again
      document.getElementById("front-keys").focus({ preventScroll: true, focusVisible: false });
    },

    chooseNamed() {
      store("choice", { plan: dash_clientside.callback_context.triggered_id.named });
    },

    showChoice(shown, choice) {
      const [buttons, , limits] = dash_clientside.callback_context.outputs_list;
      const off = hasNoFront(shown);
      const pressed = buttons.map(({ id }) => String(!off && id.named === choice.plan));
      return [pressed, buttons.map(() => off), limits.map(() => off)];
    },

    followZoom(change) {
      const window = [change?.["xaxis.range[0]"], change?.["xaxis.range[1]"]];
      if (window[0] !== undefined && window[1] !== undefined) store("front-window", window);
      else if (change?.["xaxis.autorange"]) store("front-window", null);
    },

    pickSite(click) {
      if (!click) return;
      const site = click.points[0].customdata ?? facilityOver(click.points[0]);
      store("site", site === stored("site") ? null : site);
      dash_clientside.set_props("map", { clickData: null });
      document.activeElement.blur(); // Plotly keeps a click from moving the focus
    },
  };

  window.dashAgGridFunctions = {
    ...window.dashAgGridFunctions,

    canPick: (row) => "site" in row || "solution" in row,

    pickRow({ data, event }) {
      if (event.key && event.key !== "Enter") return;
      if ("solution" in data) choose(data.tardiness);
      if (!("site" in data)) return;
      store("site", data.site);
      if (event.key) setTimeout(() => document.getElementById("site-keep").focus(), TYPING_MS);
    },
  };

  document.addEventListener("keydown", (event) => {
    const direction = { ArrowLeft: 1, ArrowUp: 1, ArrowRight: -1, ArrowDown: -1 }[event.key];
    if (event.target.id !== "front-keys" || !direction) return;
    const falling = stored("front-drawing")?.data[0]?.x;
    if (!falling) return;
    event.preventDefault();
    const slack = 1e-9 * falling[0];
    const ahead = falling.filter((x) => direction * (chosenTardiness - x) > slack);
    if (direction < 0) ahead.reverse();
    const next = ahead.slice(0, event.shiftKey ? LONG_STEP : 1).at(-1);
    if (next !== undefined) choose(next);
  });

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
    store("tick", Date.now());
    store("form-edited", Date.now());
    store("shown", stored("shown") && { ...stored("shown"), again: Date.now() });
  });
})();
