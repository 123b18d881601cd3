// The parts of the Plan page that need no server: the run's state and the address bar.
(() => {
  const TYPING_MS = 350;
  const { store, stored, change } = rlnet;

  let typing, latestState;

  function setState(state, run) {
    const active = ["queued", "running"].includes(state);
    change("status", { "data-state": state, "data-run": run });
    change("tick-clock", { "data-ticking": active });
  }

  (window.dash_clientside ??= {}).plan = {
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

    afterTyping() {
      clearTimeout(typing);
      typing = setTimeout(() => {
        if (document.getElementById("status")) store("form-edited", Date.now());
      }, TYPING_MS);
    },

    writeAddress(told, shown, choice) {
      if (!told) return; // the run is not known yet
      const { network } = told;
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
