"""From bytes to a grid of cells, and from a grid to a table, scale, curve, experience or filed rates."""
