// Text that the server suggests for a box. Only the browser knows what the box holds by the time
// that the suggestion arrives, so it decides: the planner's own text is never replaced.
(() => {
  const set = (id, props) => dash_clientside.set_props(id, props);
  const offers = new WeakMap();

  // `last` is the suggestion before this one. Gives whether the box took the new one.
  function offer(id, text, last) {
    const box = document.getElementById(dash_component_api.stringifyId(id));
    if (!box || (box.value && box.value !== (last ?? offers.get(box)))) return false;
    offers.set(box, text);
    set(id, { value: text });
    if (box === document.activeElement) setTimeout(() => box.select()); // so that typing replaces it
    return true;
  }

  (window.dash_clientside ??= {}).suggesting = {
    sweep(suggested, parameter) {
      if (!suggested) return;
      if (parameter in suggested.values) offer("sweep-values", suggested.values[parameter]);
      else set("sweep-parameter", { value: Object.keys(suggested.values)[0] }); // it means nothing here
      offer("sweep-seconds", suggested.seconds);
    },

    // The values of one parameter mean nothing for the next, whoever typed them.
    parameter(name, suggested) {
      const values = suggested?.values[name] ?? "";
      offers.set(document.getElementById("sweep-values"), values);
      set("sweep-values", { value: values });
    },

    design({ run, text }, kept) {
      const mine = kept?.run === run && kept.text;
      if (text && offer("own-text", text) && mine) set("own-text", { value: mine });
      return run;
    },

    answers(fresh, before) {
      const taken = Object.entries(fresh).filter(([name, text]) =>
        offer({ "import-answer": name }, text, before[name]),
      );
      set("import-suggested", { data: { ...before, ...Object.fromEntries(taken) } });
    },
  };
})();
