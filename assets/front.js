// Choosing a point on the Plan page's front, by mouse or by key, and the ring that marks it.
(() => {
  const LONG_STEP = 10;
  const TOUCHING_PIXELS = 6;
  const DIRECTIONS = { ArrowLeft: 1, ArrowUp: 1, ArrowRight: -1, ArrowDown: -1 };

  const { store } = rlnet;
  const plot = () => document.querySelector("#front .js-plotly-plot");
  let chosen = null;
  let press = null;

  document.addEventListener("pointerdown", (event) => (press = event), { capture: true });

  // Plotly takes any marker that the pointer is within, so of two that touch it may take the further.
  function nearestToPress(point) {
    const { left, top } = plot().getBoundingClientRect();
    const away = ({ x, y }) => {
      const pixel = internals.pixelOf(plot(), x, y);
      return Math.hypot(left + pixel.x - press?.clientX, top + pixel.y - press?.clientY);
    };
    if (!(away(point) < TOUCHING_PIXELS)) return point;
    const { x, y } = plot().data[0];
    return x.map((_, n) => ({ x: x[n], y: y[n] })).reduce((a, b) => (away(b) < away(a) ? b : a), point);
  }

  function placeRing() {
    const ring = document.getElementById("ring");
    const pixel = internals.pixelOf(plot(), chosen?.tardiness, chosen?.cost);
    if (!ring || !pixel) return;
    ring.style.display = pixel.inView ? "block" : "none";
    ring.style.translate = `${pixel.x}px ${pixel.y}px`;
  }

  // A point is remembered by its tardiness, which outlasts its row as the front improves.
  function choose(tardiness, cost) {
    chosen = { tardiness, cost };
    placeRing();
    store("choice", { tardiness });
  }

  (window.dash_clientside ??= {}).front = {
    markChosen(point) {
      chosen = point;
      placeRing();
    },

    chooseClicked({ points: [point] }) {
      const { x, y } = nearestToPress(point);
      choose(x, y);
      document.getElementById("front-keys").focus({ preventScroll: true, focusVisible: false });
    },

    // Also called after the first drawing, which is the first chance to listen to the plot.
    followZoom(change) {
      plot().removeListener("plotly_afterplot", placeRing);
      plot().on("plotly_afterplot", placeRing);
      placeRing();
      const range = [change["xaxis.range[0]"], change["xaxis.range[1]"]];
      if (!range.includes(undefined)) store("front-window", range);
      else if (change["xaxis.autorange"]) store("front-window", null);
    },
  };

  document.addEventListener("keydown", (event) => {
    const direction = DIRECTIONS[event.key];
    if (event.target.id !== "front-keys" || !direction || !chosen) return;
    event.preventDefault();
    const { x, y } = plot().data[0];
    const ahead = [...x.keys()].filter((n) => direction * (chosen.tardiness - x[n]) > 1e-9 * x[0]);
    if (direction < 0) ahead.reverse();
    const next = ahead.slice(0, event.shiftKey ? LONG_STEP : 1).at(-1);
    if (next !== undefined) choose(x[next], y[next]);
  });
})();
