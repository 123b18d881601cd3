// The parts of the import step and the editor that need no server.

(() => {
  const BYTES_PER_BASE64_DIGIT = 0.75;

  // Keys of added rows are negative and never reused, so nothing of a removed row comes back.
  let lastKey = 0;

  function add(grid, rows, row, field) {
    setTimeout(() => {
      const api = dash_ag_grid.getApi(grid);
      api.setFilterModel(null);
      const rowIndex = api.getRowNode(`${row.key}`)?.rowIndex ?? rows.length;
      api.ensureIndexVisible(rowIndex);
      api.startEditingCell({ rowIndex, colKey: field });
    }, 150);
    return [...rows, row];
  }

  window.dash_clientside = window.dash_clientside || {};
  window.dash_clientside.importing = {
    // The server would drop too large a request without a word, so it is refused here.
    send(contents, names, mostBytes) {
      const { no_update, set_props } = window.dash_clientside;
      if (!contents) return [no_update, no_update];
      set_props("import-upload", { contents: null }); // or the same file again fires nothing
      const bytes = contents.reduce((sum, file) => sum + file.length, 0) * BYTES_PER_BASE64_DIGIT;
      if (bytes <= mostBytes) {
        return [Object.fromEntries(names.map((name, n) => [name, contents[n]])), null];
      }
      const [given, most] = [bytes, mostBytes].map((n) => Math.round(n).toLocaleString("en"));
      return [no_update, `${given} bytes in one upload is past the limit of ${most}. Upload a zip.`];
    },

    addSite: (_, rows) => add("edit-sites", rows, { key: --lastKey, kind: "collection" }, "id"),

    addProduct: (_, rows) => add("edit-products", rows, { key: --lastKey }, "product"),

    remove(_, rows, ticked) {
      const keys = new Set((ticked || []).map((row) => row.key));
      return rows.filter((row) => !keys.has(row.key));
    },
  };

  window.dashAgGridFunctions = window.dashAgGridFunctions || {};
  window.dashAgGridFunctions.byNumber = (a, b) => (Number(a) || 0) - (Number(b) || 0);
})();
