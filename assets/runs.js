// The Runs page: its grid's cells, and the callbacks that need no server.
(() => {
  const element = (...parts) => React.createElement(...parts);
  const withAside = (main, aside) => element("div", null, main, aside ? element("small", null, aside) : null);
  const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

  window.dashAgGridComponentFunctions = {
    ...window.dashAgGridComponentFunctions,

    RunLink: ({ value, data, eGridCell }) => {
      // Inside a grid the keyboard moves between cells, so the cell answers for its link.
      React.useEffect(() => {
        const follow = (event) => event.key === "Enter" && eGridCell.querySelector("a").click();
        eGridCell.addEventListener("keydown", follow);
        return () => eGridCell.removeEventListener("keydown", follow);
      }, [eGridCell]);
      return withAside(element(window.dash_core_components.Link, { href: data.href }, value), data.changes);
    },

    RunNetwork: ({ value, data }) => withAside(value, data.study && data.study !== value && `Study: ${data.study}`),

    RunStatus: ({ value, data }) => element("span", { className: `run-status ${data.state}` }, value),
  };

  window.dashAgGridFunctions = {
    ...window.dashAgGridFunctions,
    formatMoment: (seconds) =>
      new Date(seconds * 1000).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" }),
  };

  window.dash_clientside = {
    ...window.dash_clientside,
    runs: {
      // The selected runs as they are now: the grid's own copy of them goes stale.
      chosen(selected, rows, before) {
        const ids = new Set((selected ?? []).map((row) => row.id));
        const now = rows
          .filter((row) => ids.has(row.id))
          .map(({ id, kind, name, state, message, sweep, plans }) => (
            { id, kind, name, state, message, sweep, solved: plans > 0 }
          ));
        return same(now, before) ? window.dash_clientside.no_update : now;
      },

      take(contents, name, most) {
        if (!contents) throw window.dash_clientside.PreventUpdate;
        const base64 = contents.split(",")[1] ?? "";
        const size = Math.floor(base64.length * 0.75);
        return [{ name, size, base64: size > most ? "" : base64, at: Date.now() }, null];
      },
    },
  };
})();
