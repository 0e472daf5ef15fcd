"""From the bytes of a file to grids of cells: one file for each way of saving a table."""
