// Points, angles and maps. A "place" is in an image's pixels, and a "spot" in a picture's on screen.

const TURN = 2 * Math.PI;

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const degrees = (angle) => (angle * 360) / TURN;
const distance = (one, other) => Math.hypot(one.x - other.x, one.y - other.y);
const minus = (one, other) => ({ x: one.x - other.x, y: one.y - other.y });

// Angles are counter-clockwise on screen, where y runs down.
const angleOf = ({ x, y }) => Math.atan2(-y, x);
const ahead = ({ x, y }, angle, length) => ({
  x: x + length * Math.cos(angle),
  y: y - length * Math.sin(angle),
});

function middleOf(points) {
  const middle = (values) => (Math.min(...values) + Math.max(...values)) / 2;
  return { x: middle(points.map(({ x }) => x)), y: middle(points.map(({ y }) => y)) };
}

// The area that two boxes share, each given by its middle and its size.
function overlap(one, other) {
  const along = (axis, size) =>
    Math.max(0, (one[size] + other[size]) / 2 - Math.abs(one[axis] - other[axis]));
  return along("x", "width") * along("y", "height");
}

// Affine maps, as SVG writes them. Not DOMMatrix, parts of which round to single precision.
class Affine {
  constructor(a = 1, b = 0, c = 0, d = 1, e = 0, f = 0) {
    Object.assign(this, { a, b, c, d, e, f });
  }

  of({ x, y }) {
    return { x: this.a * x + this.c * y + this.e, y: this.b * x + this.d * y + this.f };
  }

  get determinant() {
    return this.a * this.d - this.b * this.c;
  }

  get scale() {
    return Math.sqrt(Math.abs(this.determinant));
  }

  get inverse() {
    const { a, b, c, d, e, f } = this;
    const entries = [d, -b, -c, a, c * f - d * e, b * e - a * f];
    return new Affine(...entries.map((entry) => entry / this.determinant));
  }

  // The same turn and mirroring at another scale, taking `from` to `to`.
  with(scale, from = { x: 0, y: 0 }, to = from) {
    const linear = [this.a, this.b, this.c, this.d].map((entry) => (entry * scale) / this.scale);
    const { x, y } = minus(to, new Affine(...linear).of(from));
    return new Affine(...linear, x, y);
  }

  toString() {
    return `matrix(${[this.a, this.b, this.c, this.d, this.e, this.f].join(" ")})`;
  }
}

// An affine map plus the skin's stretch, which is interpolated on a grid: see viewer/overlay.py.
class Warp {
  constructor(affine, grid) {
    Object.assign(this, { affine, grid });
  }

  of(place) {
    const { x, y } = this.affine.of(place);
    return this.grid ? { x: x + this.#stretch("x", place), y: y + this.#stretch("y", place) } : { x, y };
  }

  #stretch(axis, { x, y }) {
    const { left, top, step, [axis]: rows } = this.grid;
    const between = (count, position, valueAt) => {
      const index = clamp(Math.floor(position), 0, count - 2);
      const share = clamp(position - index, 0, 1);
      return (1 - share) * valueAt(index) + share * valueAt(index + 1);
    };
    const along = (row) => between(rows[row].length, (x - left) / step, (column) => rows[row][column]);
    return between(rows.length, (y - top) / step, along);
  }
}
