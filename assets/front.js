// Choosing a point on the Plan page's front, by mouse or by key, and the ring that marks it.
(() => {
  const LONG_STEP = 10;
  const LONGEST_MAP_MS = 300;
  const TOUCHING_PIXELS = 6;
  // Towards the fastest plan, which is at the top, and at the left only against tardiness.
  const DIRECTIONS = {
    tardiness: { ArrowLeft: 1, ArrowUp: 1, ArrowRight: -1, ArrowDown: -1 },
    share_on_time: { ArrowLeft: -1, ArrowUp: 1, ArrowRight: 1, ArrowDown: -1 },
  };

  const { store } = rlnet;
  const plot = () => document.querySelector("#front .js-plotly-plot");
  const plans = () => plot()?.data?.[0];
  const axis = () => plans()?.meta?.axis ?? "tardiness";
  let chosen = null;
  let press = null;
  let hovered = null;
  let turns = 0; // so that only the latest choice is told, and once

  // The map is fetched while the button is down.
  function notePress(event) {
    press = event;
    if (hovered?.curveNumber !== 0 || !event.target.closest("#front")) return;
    dash_clientside.map.expect({ tardiness: plans().meta.tardiness[nearestToPress(hovered.pointIndex)] });
  }
  document.addEventListener("pointerdown", notePress, { capture: true });

  // Plotly takes any marker that the pointer is within, so of two that touch it may take the further.
  function nearestToPress(clicked) {
    const { left, top } = plot().getBoundingClientRect();
    const { x, y } = plans();
    const away = (n) => {
      const pixel = internals.pixelOf(plot(), x[n], y[n]);
      return Math.hypot(left + pixel.x - press?.clientX, top + pixel.y - press?.clientY);
    };
    if (!(away(clicked) < TOUCHING_PIXELS)) return clicked;
    return [...x.keys()].reduce((a, b) => (away(b) < away(a) ? b : a), clicked);
  }

  function placeRing() {
    const ring = document.getElementById("ring");
    const pixel = internals.pixelOf(plot(), chosen?.[axis()], chosen?.total_cost);
    if (!ring || !pixel) return;
    ring.style.display = pixel.inView ? "block" : "none";
    ring.style.translate = `${pixel.x}px ${pixel.y}px`;
  }

  // A point is remembered by its tardiness, which outlasts its row as the front improves.
  function choose(n) {
    const { x, y, meta } = plans();
    chosen = { [axis()]: x[n], total_cost: y[n], tardiness: meta.tardiness[n] };
    placeRing();
    // The map comes first, since Dash's updates would hold up its drawing.
    const [choice, turn] = [{ tardiness: chosen.tardiness }, ++turns];
    function tell() {
      if (turn !== turns || !plot()) return;
      turns++;
      store("choice", choice);
    }
    dash_clientside.map.choose(choice).then(() => requestAnimationFrame(() => setTimeout(tell)));
    setTimeout(tell, LONGEST_MAP_MS);
  }

  function chooseClicked({ points: [{ curveNumber, pointIndex }] }) {
    const simulated = plot().data[curveNumber].meta?.tardiness[pointIndex];
    if (curveNumber === 0) choose(nearestToPress(pointIndex));
    else store("choice", simulated === undefined ? { plan: "today" } : { tardiness: simulated });
    document.getElementById("front-keys").focus({ preventScroll: true, focusVisible: false });
  }

  const LISTENERS = {
    plotly_click: chooseClicked,
    plotly_hover: ({ points: [point] }) => (hovered = point),
    plotly_unhover: () => (hovered = null),
  };

  (window.dash_clientside ??= {}).front = {
    markChosen(point) {
      chosen = point;
      placeRing();
    },

    // Also called after the first drawing, which is the first chance to listen to the plot.
    followZoom(change) {
      plot().removeListener("plotly_afterplot", placeRing);
      plot().on("plotly_afterplot", placeRing);
      for (const [event, listener] of Object.entries(LISTENERS)) {
        plot().removeAllListeners(event); // Dash's would update the page for props that nothing reads
        plot().on(event, listener);
      }
      placeRing();
      const range = [change["xaxis.range[0]"], change["xaxis.range[1]"]];
      if (!range.includes(undefined)) store("front-window", range);
      else if (change["xaxis.autorange"]) store("front-window", null);
    },
  };

  document.addEventListener("keydown", (event) => {
    const direction = DIRECTIONS[axis()][event.key];
    if (event.target.id !== "front-keys" || !direction || !chosen) return;
    event.preventDefault();
    const late = plans().meta.tardiness;
    const ahead = [...late.keys()].filter((n) => direction * (chosen.tardiness - late[n]) > 1e-9 * late[0]);
    if (direction < 0) ahead.reverse();
    const next = ahead.slice(0, event.shiftKey ? LONG_STEP : 1).at(-1);
    if (next !== undefined) choose(next);
  });
})();
