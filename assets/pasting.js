// Cells that are pasted from a spreadsheet: into the editor's grids, or as a file to upload.
// AG Grid's own clipboard is not in its free edition.
(() => {
  const CELL = /(?:"((?:[^"]|"")*)"(?=\t|\r?\n|$)|([^\t\r\n]*))(\t|\r\n|\r|\n|$)/gy;

  // Rows of cells. A spreadsheet quotes a cell that holds a tab or a line break.
  function block(text) {
    const rows = [[]];
    for (const [, quoted, plain, after] of text.replace(/(\r\n|\r|\n)$/, "").matchAll(CELL)) {
      rows.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).trim());
      if (!after) break;
      if (after !== "\t") rows.push([]);
    }
    return rows;
  }

  // A column with labels, such as Kind, takes a label as well as the value behind it.
  function valueFor({ refData = {} }, text) {
    return Object.keys(refData).find((value) => refData[value].toLowerCase() === text.toLowerCase()) ?? text;
  }

  // Fills rightwards and downwards from the focused cell, as the rows are sorted and filtered.
  // Gives what is wrong, if the block cannot be taken whole.
  function fill(grid, cells) {
    const api = dash_ag_grid.getApi(grid);
    const { rowIndex, column } = api.getFocusedCell();
    const all = api.getAllDisplayedColumns();
    const columns = all.slice(all.indexOf(column)).map((each) => each.getColDef());
    const width = cells.reduce((most, row) => Math.max(most, row.length), 0);
    if (!columns[0].editable) return "Click the cell where the block should start, and paste again.";
    if (width > columns.length) return `The block has ${width} columns, and only ${columns.length} follow from this cell.`;

    api.stopEditing(true);
    const rows = new Map();
    api.forEachNode(({ data }) => rows.set(data.key, data));
    for (const [n, texts] of cells.entries()) {
      const row = { ...(api.getDisplayedRowAtIndex(rowIndex + n)?.data ?? dash_clientside.importing.newRow(grid)) };
      for (const [place, text] of texts.entries()) row[columns[place].field] = valueFor(columns[place], text);
      rows.set(row.key, row);
    }
    dash_clientside.set_props(grid, { rowData: [...rows.values()] });
  }

  document.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    const typing = event.target.matches?.("input");
    const cells = block(text);
    if (typing && cells.length === 1 && cells[0].length === 1) return;

    const grid = event.target.closest?.("#edit-sites, #edit-products");
    if (grid && event.target.closest(".ag-cell")) {
      event.preventDefault();
      const problem = fill(grid.id, cells);
      if (problem) dash_clientside.set_props("trouble", { children: problem, is_open: true });
    } else if (!typing && cells.length > 1 && document.querySelector(".import-drop")) {
      const dataTransfer = new DataTransfer();
      const number = document.querySelectorAll(".import-file").length + 1;
      dataTransfer.items.add(new File([text], `Pasted list ${number}.txt`));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }
  });
})();
