// The marks on the picture. They grow only a little with the zoom, and are hollow to show the ridge.

const HEADS = {
  ending: "M6,0A6,6 0 1 0 -6,0A6,6 0 1 0 6,0",
  bifurcation: "M5.5,5.5H-5.5V-5.5H5.5Z",
  "": "M8,0 -4.5,7 -4.5,-7Z",
};
const TAIL = "M7,0H18";
const HANDLE_DISTANCE = 30;
const MILLIMETRE_AT_FULL_SIZE = 45;
const MARK_REACH = 12;
const HANDLE_REACH = 9;

const distance = (one, other) => Math.hypot(one.x - other.x, one.y - other.y);

class Symbols {
  #nodes = new Map();

  constructor(marks, viewport, colourOf) {
    Object.assign(this, { marks, viewport, colourOf });
    marks.addEventListener("edit", () => this.draw());
    marks.addEventListener("attention", () => this.#highlight());
    viewport.addEventListener("change", () => this.#place());
  }

  // Smaller where the whole of a rolled print is shown, lest they cover it.
  get size() {
    const { zoom, pixelsAMillimetre } = this.viewport;
    return Math.min(
      Math.max(Math.sqrt((zoom * pixelsAMillimetre) / MILLIMETRE_AT_FULL_SIZE), 0.65),
      1.3,
    );
  }

  draw() {
    this.#nodes = new Map(this.marks.list.map((mark) => [mark, this.#symbol(mark)]));
    byId("layer-minutiae").replaceChildren(...this.#nodes.values());
    this.#place();
    this.#highlight();
  }

  // The nearest mark within reach of a spot. Hidden marks cannot be taken.
  markAt(spot) {
    if (!layerSwitch("minutiae").checked) return undefined;
    const away = (mark) => distance(this.viewport.spotOf(mark), spot);
    return this.marks.list
      .filter((mark) => away(mark) <= MARK_REACH)
      .sort((a, b) => away(a) - away(b))[0];
  }

  isOnHandle(spot) {
    const { selected } = this.marks;
    if (!selected || !layerSwitch("minutiae").checked) return false;
    const { x, y } = this.viewport.spotOf(selected);
    const angle = selected.angle ?? 0;
    const arm = HANDLE_DISTANCE * this.size;
    const handle = { x: x + arm * Math.cos(angle), y: y - arm * Math.sin(angle) };
    return distance(handle, spot) <= HANDLE_REACH;
  }

  #symbol(mark) {
    const d = HEADS[mark.type] + (mark.angle === null ? "" : TAIL);
    return shape(
      "g",
      {
        class: mark.changed ? "mark changed" : "mark",
        "data-id": mark.id,
        color: this.colourOf(mark),
      },
      ...["halo", "casing", "body"].map((part) => shape("path", { class: part, d })),
      shape("circle", { class: "ring", r: MARK_REACH + 1 }),
      shape("circle", { class: "handle", cx: HANDLE_DISTANCE, r: 5 }),
    );
  }

  #place() {
    for (const [mark, node] of this.#nodes) {
      const { x, y } = this.viewport.spotOf(mark);
      const turn = -degrees(mark.angle ?? 0);
      node.setAttribute("transform", `translate(${x} ${y}) rotate(${turn}) scale(${this.size})`);
    }
  }

  #highlight() {
    const { selected, pointed } = this.marks;
    for (const [mark, node] of this.#nodes) {
      node.classList.toggle("selected", mark === selected);
      node.classList.toggle("pointed", mark === pointed);
    }
  }
}
