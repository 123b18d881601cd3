// The parts of the import step and the editor that need no server.

(() => {
  const BYTES_PER_BASE64_DIGIT = 0.75;

  // Keys of added rows are negative and never reused, so nothing of a removed row comes back.
  let lastKey = 0;

  const newRow = (grid) => ({ key: --lastKey, ...(grid === "edit-sites" && { kind: "collection" }) });

  function add(grid, rows, field) {
    const row = newRow(grid);
    setTimeout(() => {
      const api = dash_ag_grid.getApi(grid);
      api.setFilterModel(null);
      const rowIndex = api.getRowNode(`${row.key}`)?.rowIndex ?? rows.length;
      api.ensureIndexVisible(rowIndex);
      api.startEditingCell({ rowIndex, colKey: field });
    }, 150);
    return [...rows, row];
  }

  function startAfresh(open, atFirst) {
    for (const [id, props] of Object.entries(atFirst)) dash_clientside.set_props(id, props);
    dash_clientside.set_props("import", { is_open: open });
  }

  const picker = () => document.querySelector("#import-upload input");

  document.addEventListener("click", ({ target }) => target.closest(".import-drop") && picker().click());

  // A browser tells of a choice only if it differs from the last, and a mended file keeps its name.
  document.addEventListener("click", ({ target }) => target.type === "file" && (target.value = ""), { capture: true });

  // Files may be dropped anywhere on the Plan page.
  for (const type of ["dragover", "drop"]) {
    document.addEventListener(type, (event) => {
      const { dataTransfer } = event;
      if (!picker() || event.target === picker() || !dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      if (type === "drop") picker().dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true }));
    });
  }

  (window.dash_clientside ??= {}).importing = {
    toggle(_, __, atFirst) {
      startAfresh(dash_clientside.callback_context.triggered_id === "import-open", atFirst);
    },

    // The server would drop too large a request without a word, so it is refused here.
    send(contents, names, mostBytes, atFirst) {
      const { no_update, set_props } = window.dash_clientside;
      if (!contents) return [no_update, no_update];
      set_props("import-upload", { contents: null }); // or the same file again fires nothing
      if (!dash_component_api.getLayout("import").props.is_open) startAfresh(true, atFirst);
      const bytes = contents.reduce((sum, file) => sum + file.length, 0) * BYTES_PER_BASE64_DIGIT;
      if (bytes <= mostBytes) {
        return [Object.fromEntries(names.map((name, n) => [name, contents[n]])), null];
      }
      const [given, most] = [bytes, mostBytes].map((n) => Math.round(n).toLocaleString("en"));
      return [no_update, `${given} bytes in one upload is past the limit of ${most}. Upload a zip.`];
    },

    newRow,

    addSite: (_, rows) => add("edit-sites", rows, "id"),

    addProduct: (_, rows) => add("edit-products", rows, "product"),

    remove(_, rows, ticked) {
      const keys = new Set((ticked || []).map((row) => row.key));
      return rows.filter((row) => !keys.has(row.key));
    },
  };

  window.dashAgGridFunctions = window.dashAgGridFunctions || {};
  window.dashAgGridFunctions.byNumber = (a, b) => (Number(a) || 0) - (Number(b) || 0);
})();
