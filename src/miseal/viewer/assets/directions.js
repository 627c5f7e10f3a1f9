// What the ridges say of any place, from the grid of viewer/directions.py.

class Ridges {
  constructor(grid) {
    this.grid = grid;
    [this.steps, this.blank] = [grid?.steps, grid?.blank].map((text) => atob(text ?? ""));
  }

  // The direction that they give a mark, or null if none could be read.
  directionAt(place) {
    return this.grid && (this.steps.charCodeAt(this.#cell(place)) * TURN) / 256;
  }

  areAbsentAt(place) {
    if (!this.grid) return false;
    const cell = this.#cell(place);
    return Boolean(this.blank.charCodeAt(cell >> 3) & (128 >> cell % 8));
  }

  #cell({ x, y }) {
    const { left, top, columns, rows, step } = this.grid;
    const index = (offset, count) => clamp(Math.round(offset / step), 0, count - 1);
    return index(y - top, rows) * columns + index(x - left, columns);
  }
}
