// Choosing a point on the overlaid fronts by key, which acts as a click on it.
document.addEventListener("pointerdown", ({ target }) =>
  target.closest("#overlay-keys")?.focus({ preventScroll: true, focusVisible: false }),
);

document.addEventListener("keydown", (event) => {
  const along = { ArrowLeft: 1, ArrowRight: -1 }[event.key];
  const across = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  if (event.target.id !== "overlay-keys" || !(along || across)) return;
  event.preventDefault();
  const traces = event.target.querySelector(".js-plotly-plot")?.data ?? [];
  const fronts = traces.filter((trace) => trace.customdata && trace.visible !== "legendonly");
  if (!fronts.length) return;

  const [last] = dash_component_api.getLayout("overlay").props.clickData?.points ?? [];
  const within = (n, list) => Math.min(Math.max(n, 0), list.length - 1);
  const now = fronts.findIndex(({ customdata }) => customdata[0][0] === last?.customdata[0]);
  const { x, customdata } = fronts[within(now + (across ?? 0), fronts)];
  const away = x.map((tardiness) => Math.abs(tardiness - (last?.x ?? x[x.length >> 1])));
  const n = within(away.indexOf(Math.min(...away)) + (along ?? 0) * (event.shiftKey ? 10 : 1), x);
  dash_clientside.set_props("overlay", { clickData: { points: [{ x: x[n], customdata: customdata[n] }] } });
});
