// The Plan page's results: choosing a plan, keeping that choice through a what-if, and picking a row.
(() => {
  const FOCUS_MS = 350;
  const STILL_MS = { solved: 200, solving: 1500 }; // how long a choice stands before it is simulated
  const { store, stored, change } = rlnet;
  const hasNoFront = (shown) => !shown?.version;
  const pointKey = (point) => (point ? `${point.run} ${point.total_cost} ${point.tardiness}` : "");
  let simulationDue;

  // The choice for a run that follows another. Limits that were typed stay; else the service does.
  function carried({ plan, tardiness, after, ...limits }, before, shown) {
    const [baseRun, baseTardiness] = after?.split(":") ?? [];
    if (baseRun === shown.run) return Object.keys(limits).length ? limits : { tardiness: +baseTardiness };
    const chosen = stored("chosen-plan");
    const inSeries = before.passing && shown.passing; // of Live changes, which are priced as one
    const isBaseline = chosen?.run === before.run && !(after && (inSeries || chosen.solving));
    if (isBaseline && baseRun !== before.run) after = `${chosen.run}:${chosen.tardiness}`;
    return after ? { ...limits, after } : { plan: "balanced" };
  }

  (window.dash_clientside ??= {}).results = {
    hasNoFront,

    enlarge: (clicks) => (clicks % 2 ? ["true", "plan enlarged"] : ["false", "plan"]),

    chooseNamed() {
      store("choice", { plan: dash_clientside.callback_context.triggered_id.named });
    },

    carryChoice(shown) {
      const before = stored("shown-before");
      if (shown?.run === before?.run) return;
      store("shown-before", shown ?? null);
      if (!before || shown?.network === before.network) return;
      store("choice", shown ? carried(stored("choice"), before, shown) : { plan: "balanced" });
    },

    // The last plan's simulated figures must not stand beside this one's.
    awaitSimulation(chosen, simulated) {
      const due = pointKey(chosen) !== pointKey(simulated);
      clearTimeout(simulationDue);
      const ask = () => document.getElementById("results") && store("to-simulate", chosen && { ...chosen });
      if (due) simulationDue = setTimeout(ask, STILL_MS[chosen?.solving ? "solving" : "solved"]);
      return String(due);
    },

    showChoice(shown, choice, _, texts) {
      const { states_list, triggered_id } = dash_clientside.callback_context;
      const [buttons, boxes] = states_list;
      const disabled = hasNoFront(shown);
      for (const { id } of buttons) {
        change(id, { disabled, "aria-pressed": String(!disabled && id.named === choice.plan) });
      }
      // The boxes that made the choice keep their text, and the others are emptied.
      for (const [n, { id }] of boxes.entries()) {
        change(id, { disabled });
        const differs = Number(texts[n]?.replace(/[,%]/g, "") || NaN) !== choice[id.limit];
        if (id.limit in choice && (!texts[n] || (differs && choice.after))) change(id, { value: String(choice[id.limit]) });
        if (!(id.limit in choice) && texts[n] && triggered_id === "choice") change(id, { value: "" });
      }
    },
  };

  window.dashAgGridFunctions = {
    ...window.dashAgGridFunctions,

    swatch: (colour) => ({ "--swatch": colour ?? "transparent" }),

    canPick: (row) => "site" in row || "solution" in row,

    pickRow({ data, event }) {
      if (event.key && event.key !== "Enter") return;
      if ("solution" in data) store("choice", { tardiness: data.tardiness });
      if (!("site" in data)) return;
      store("site", data.site);
      if (event.key) setTimeout(() => document.getElementById("site-keep").focus(), FOCUS_MS);
    },
  };
})();
