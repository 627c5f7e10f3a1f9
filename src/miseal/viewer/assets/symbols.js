// The marks on the picture. They keep their size on screen, and are hollow to show the ridge.

const HEADS = {
  ending: "M6,0A6,6 0 1 0 -6,0A6,6 0 1 0 6,0",
  bifurcation: "M5.5,5.5H-5.5V-5.5H5.5Z",
  "": "M8,0 -4.5,7 -4.5,-7Z",
};
const TAIL = "M7,0H18";
const HANDLE_DISTANCE = 30;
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
    return this.marks.list.filter((mark) => away(mark) <= MARK_REACH).sort((a, b) => away(a) - away(b))[0];
  }

  isOnHandle(spot) {
    const { selected } = this.marks;
    if (!selected || !layerSwitch("minutiae").checked) return false;
    const { x, y } = this.viewport.spotOf(selected);
    const angle = selected.angle ?? 0;
    const handle = { x: x + HANDLE_DISTANCE * Math.cos(angle), y: y - HANDLE_DISTANCE * Math.sin(angle) };
    return distance(handle, spot) <= HANDLE_REACH;
  }

  #symbol(mark) {
    const d = HEADS[mark.type] + (mark.angle === null ? "" : TAIL);
    return shape(
      "g",
      { class: mark.changed ? "mark changed" : "mark", "data-id": mark.id, color: this.colourOf(mark) },
      ...["halo", "casing", "body"].map((part) => shape("path", { class: part, d })),
      shape("circle", { class: "ring", r: MARK_REACH + 1 }),
      shape("circle", { class: "handle", cx: HANDLE_DISTANCE, r: 5 }),
    );
  }

  #place() {
    for (const [mark, node] of this.#nodes) {
      const { x, y } = this.viewport.spotOf(mark);
      node.setAttribute("transform", `translate(${x} ${y}) rotate(${-degrees(mark.angle ?? 0)})`);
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
