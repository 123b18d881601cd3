"""From grids to tables: headers, totals, and several tables on one sheet."""
