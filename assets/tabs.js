// The tabs of rlnet/web/tabs.py.
(window.dash_clientside ??= {}).tabs = {
  follow(_, open) {
    const { triggered, triggered_id, inputs_list } = dash_clientside.callback_context;
    const name = (id) => Object.values(id)[0];
    const clicked = typeof triggered_id === "object" && triggered[0]?.value && name(triggered_id);
    const selected = inputs_list[0].map(({ id }) => String(name(id) === (clicked || open)));
    return [clicked || dash_clientside.no_update, selected];
  },
};

document.addEventListener("keydown", ({ target, key }) => {
  const next = { ArrowLeft: target.previousElementSibling, ArrowRight: target.nextElementSibling }[key];
  if (target.role !== "tab" || !next) return;
  next.focus();
  next.click();
});
