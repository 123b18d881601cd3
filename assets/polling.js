// The clocks of rlnet/web/polling.py, which tick only when the page has caught up.
(() => {
  const GLANCE_MS = 50;
  const PATIENCE_MS = 5000;
  const tickedAt = new WeakMap();

  const { busy } = internals;

  function tick(clock) {
    tickedAt.set(clock, Date.now());
    dash_clientside.set_props(clock.dataset.clock, { data: Date.now() });
  }

  setInterval(() => {
    if (document.hidden) return;
    for (const clock of document.querySelectorAll("[data-clock][data-ticking=true]")) {
      if (!tickedAt.has(clock)) tickedAt.set(clock, Date.now());
      const waited = Date.now() - tickedAt.get(clock);
      if (waited >= (busy() ? PATIENCE_MS : clock.dataset.every)) tick(clock);
    }
  }, GLANCE_MS);

  addEventListener("rlnet:reconnected", () => document.querySelectorAll("[data-clock]").forEach(tick));

  (window.dash_clientside ??= {}).polling = {
    // One callback may set off the next, so a single quiet glance is not enough.
    async caughtUp() {
      const deadline = Date.now() + PATIENCE_MS;
      for (let quiet = 0; quiet < 3 && Date.now() < deadline; quiet = busy() ? 0 : quiet + 1) {
        await new Promise((resume) => setTimeout(resume, GLANCE_MS));
      }
    },
  };
})();
