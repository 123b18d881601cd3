// "Where else?" on the Plan page's map: waiting for the click, and keeping its message current.
(() => {
  const { store, stored } = rlnet;
  const say = (children) => dash_clientside.set_props("new-sites-said", { children });
  const map = () => document.getElementById("map");
  const isPicking = () => Boolean(map()?.dataset.spots);

  function begin(message) {
    document.querySelector("#where-else details").open = false;
    store("new-sites-added", null);
    say(message);
  }

  function dismiss() {
    if (isPicking()) map().dataset.spots = "";
    begin(null);
  }

  document.addEventListener("click", ({ target }) => {
    if (target.closest("#where-else summary")) store("new-sites-wanted", true);
    if (target.closest("#new-sites-dismiss")) dismiss();
    if (target.closest("#suggest-sites")) begin("Looking for sites…");
    if (target.closest("#site-adding")) {
      begin("Click the map where the new candidate should be.");
      map().dataset.spots = "new-sites-spot";
    }
  });
  document.addEventListener("keydown", ({ key }) => key === "Escape" && isPicking() && dismiss());
  document.addEventListener("rlnet:spot", ({ target }) => {
    if (target !== map()) return;
    target.dataset.spots = "";
    say("Adding a candidate…");
  });

  (window.dash_clientside ??= {}).places = {
    followPlan(shown, choice, network) {
      const added = stored("new-sites-added");
      if (added && network !== added.network) dismiss();
      return network === added?.network ? { shown, choice } : dash_clientside.no_update;
    },
  };
})();
