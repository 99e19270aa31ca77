"""Markets from tables: choice columns, grids, lists of pairs, and capacities."""
