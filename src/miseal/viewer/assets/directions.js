// The direction that the ridges give a mark at any place, from the grid of viewer/directions.py.

function ridgeDirections(grid) {
  if (!grid) return () => null;
  const { left, top, columns, rows, step, steps } = grid;
  const bytes = atob(steps);
  const index = (offset, count) => Math.min(Math.max(Math.round(offset / step), 0), count - 1);
  return ({ x, y }) =>
    (bytes.charCodeAt(index(y - top, rows) * columns + index(x - left, columns)) * TURN) / 256;
}
