// A click anywhere on a map, where Plotly reports only clicks on markers. While an element round
// the graph has `data-spots`, the store of that name gets the spot, and the span of a few pixels.
(() => {
  const SLACK = 4;
  const REACH = 10;
  let pressed = null;

  document.addEventListener("pointerdown", (event) => {
    const holder = event.target.closest?.("[data-spots]");
    const plot = internals.isPlotArea(event.target) && event.target.closest(".js-plotly-plot");
    pressed = holder?.dataset.spots && plot && event.button === 0 ? { holder, plot, event } : null;
  }, true);

  document.addEventListener("pointerup", (event) => {
    if (!pressed) return;
    const { holder, plot, event: start } = pressed;
    pressed = null;
    if (Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) > SLACK) return;
    const box = plot.getBoundingClientRect();
    const [across, down] = [event.clientX - box.x, event.clientY - box.y];
    const spot = internals.pointAt(plot, across, down);
    const reach = Math.abs(internals.pointAt(plot, across + REACH, down).x - spot.x);
    rlnet.store(holder.dataset.spots, { ...spot, reach, at: Date.now() });
    holder.dispatchEvent(new Event("rlnet:spot", { bubbles: true }));
  }, true);
})();
