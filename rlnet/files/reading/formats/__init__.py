"""From bytes to grids of cells: text, workbooks and zips."""
