// The Plan page's map. It is fetched and drawn here, outside Dash, whose rounds of updates would take
// longer than the drawing. Each drawing sends the document an "rlnet:map-drawn" event with the plot.
(() => {
  const LOADING_MS = 25;
  const SLIDE = { format: "png", width: 960, height: 540, scale: 2, filename: "rlnet-map" };
  const { store, stored } = rlnet;
  const plot = () => document.querySelector("#map > div");

  let view = null; // as rlnet/web/plan/results/map_panel.py reads it
  let fetched = {};
  let drawn = {};
  let drawing = Promise.resolve();

  function figureOf(body) {
    const request = { method: "POST", headers: { "Content-Type": "application/json" }, body };
    const read = (answer) => (answer.ok ? answer.json() : null);
    if (fetched.body !== body) fetched = { body, figure: fetch("/plan/map", request).then(read, () => null) };
    return fetched.figure;
  }

  // One drawing at a time, and always of the latest view.
  async function catchUp() {
    const [body, target] = [JSON.stringify(view), plot()];
    if (!target || (drawn.body === body && drawn.target === target)) return;
    const figure = await figureOf(body);
    fetched = {}; // Plotly writes into what it is given
    while (!window.Plotly) await new Promise((resume) => setTimeout(resume, LOADING_MS)); // Dash loads it
    if (!figure || !target.isConnected) return;
    await Plotly.react(target, storeDots.takeOver(figure));
    if (drawn.target !== target) adopt(target);
    drawn = { body, target };
    document.dispatchEvent(new CustomEvent("rlnet:map-drawn", { detail: target }));
  }

  function show(changes) {
    view = { ...view, ...changes };
    return (drawing = drawing.then(catchUp, catchUp));
  }

  function adopt(target) {
    if (drawn.target) Plotly.purge(drawn.target);
    target.on("plotly_click", pickSite);
    storeDots.follow(target);
    let size;
    new ResizeObserver(([{ contentRect: { width, height } }]) => {
      if (size && width && height && target.isConnected) Plotly.Plots.resize(target);
      size = true;
    }).observe(target);
  }

  // A store that lies under a facility's marker takes the click that was meant for the facility.
  function facilityOver(store) {
    const pixels = Math.abs(internals.pixelOf(plot(), 1, 0).x - internals.pixelOf(plot(), 0, 0).x);
    for (const { x, y, customdata: ids = [], marker } of internals.traces(plot()).toReversed()) {
      const covers = (_, n) =>
        pixels * Math.hypot(x[n] - store.x, y[n] - store.y) <= (marker.size[n] ?? marker.size) / 2 + 2;
      if (ids.some(covers)) return ids.findLast(covers);
    }
    return null;
  }

  function pickSite({ points: [point] }) {
    if (!point) return;
    const site = point.customdata ?? facilityOver(point);
    store("site", site === stored("site") ? null : site);
    document.activeElement.blur(); // Plotly keeps a click from moving the focus
  }

  function fill(wanted) {
    document.querySelector(".map-panel")?.toggleAttribute("data-filling", wanted);
    document.getElementById("map-fill")?.setAttribute("aria-pressed", wanted);
  }

  document.addEventListener("click", ({ target }) => {
    if (target.closest("#map-fill")) fill(!target.closest("[data-filling]"));
    if (target.closest("#map-picture")) Plotly.downloadImage(storeDots.handBack(plot()), SLIDE);
  });
  document.addEventListener("keydown", ({ key }) => key === "Escape" && fill(false));
  addEventListener("rlnet:reconnected", () => view && show({}));

  (window.dash_clientside ??= {}).map = {
    // Dash counts the wait for the drawing as work under way.
    async follow(shown, choice, network, site, product, late_only, parts) {
      const run = shown?.version ? { run: shown.run, version: shown.version } : null;
      await show({ shown: run, choice, network: run ? null : network, site, product, late_only, parts });
      return dash_clientside.no_update;
    },

    // For the front, which knows a choice before Dash does, and the likely one before it is made.
    choose: (choice) => show({ choice }),
    expect: (choice) => figureOf(JSON.stringify({ ...view, choice })),
  };
})();
