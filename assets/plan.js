// The parts of the Plan page that need no server: the run's state, edits and the address bar.
(() => {
  const TYPING_MS = 350;
  const SLIDING_MS = 150;
  const { store, stored, change } = rlnet;

  let typing, latestState;
  let drag = null; // the use of a slider that is under way, all of which is one step to undo

  const onPlanPage = () => Boolean(document.getElementById("status"));

  function sendEdit(live) {
    clearTimeout(typing);
    typing = null;
    if (onPlanPage()) store("form-edited", { at: Date.now(), live });
  }

  function setState(state, run) {
    const active = ["queued", "running"].includes(state);
    change("status", { "data-state": state, "data-run": run });
    change("tick-clock", { "data-ticking": active });
  }

  (window.dash_clientside ??= {}).plan = {
    // The last run's ending must not be taken for that of the one just asked for.
    expectRun() {
      latestState = null;
      if (typing) sendEdit(false); // Solve takes the edit along, so Live need not
      setState("queued", document.getElementById("status").dataset.run);
    },

    // A run has ended only once its result is on the screen. Dash counts a callback that
    // returns a promise as work under way, so this one returns none: it would wait for itself.
    showState(told) {
      if (!told) return;
      latestState = told;
      const show = () => latestState === told && onPlanPage() && setState(told.state, told.run);
      if (told.ended) dash_clientside.polling.caughtUp().then(show);
      else show();
    },

    // Typing is sent once it pauses. A slider is followed while it moves.
    afterTyping() {
      if (drag && typing) return;
      clearTimeout(typing);
      const send = () => (drag && internals.busy() && Date.now() < patience ? (typing = setTimeout(send, 50)) : sendEdit(true));
      const patience = Date.now() + 4 * SLIDING_MS;
      typing = setTimeout(send, drag ? SLIDING_MS : TYPING_MS);
    },

    // A parameter's box and its slider follow each other.
    slide(text, position) {
      const { no_update, callback_context } = dash_clientside;
      if (typeof callback_context.triggered_id === "string") return [String(position), no_update];
      const typed = Number(text?.replaceAll(",", "") || NaN);
      return [no_update, Number.isFinite(typed) ? typed : no_update];
    },

    noteStep(after, before) {
      if (after === before) throw dash_clientside.PreventUpdate;
      const merge = Boolean(drag?.noted);
      if (drag) drag.noted = true;
      return [{ before, after, merge }, after];
    },

    writeAddress(told, shown, choice, study) {
      if (!told) return; // the run is not known yet
      const { network } = told;
      const query = new URLSearchParams({
        // A passing run may be gone by the time that the address is used again.
        ...(shown && !told.passing ? { run: shown.run } : told.stored && { study }),
        ...((network !== shown?.network || told.passing) && { network }),
        ...(shown && choice.plan !== "balanced" && choice),
      });
      const href = `/?${query}`;
      if (location.pathname !== "/") return;
      if (href !== location.pathname + location.search) history.replaceState(null, "", href);
      change("to-plan", { href });
    },
  };

  for (const type of ["pointerdown", "focusin"]) {
    document.addEventListener(type, ({ target }) => (drag = target.type === "range" ? {} : null), { capture: true });
  }

  // In a text box or a dialog, Ctrl-Z keeps its own meaning.
  document.addEventListener("keydown", (event) => {
    const key = event.key?.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key)) return;
    if (event.target.matches("input:not([type=range], [type=checkbox])") || document.querySelector(".modal.show")) return;
    event.preventDefault();
    document.getElementById(key === "y" || event.shiftKey ? "redo" : "undo")?.click();
  });

  // What a section holds would open below the fold.
  document.addEventListener(
    "toggle",
    ({ target }) => target.matches(".folded[open]") && target.scrollIntoView({ block: "nearest" }),
    { capture: true },
  );

  // A Solve that was refused must not leave the page saying "queued".
  window.addEventListener("rlnet:refused", () => {
    if (onPlanPage() && stored("status-told")) dash_clientside.plan.showState(stored("status-told"));
  });

  // Whatever was asked while the server was away got no answer.
  window.addEventListener("rlnet:reconnected", () => {
    if (!onPlanPage()) return;
    dash_clientside.set_props("plan", { "aria-busy": "false" });
    store("status-told", null);
    sendEdit(true);
    store("shown", stored("shown") && { ...stored("shown"), again: Date.now() });
  });
})();
