// The marks on a picture. They grow only a little with the zoom, and are hollow to show the ridge.

const HEADS = {
  ending: "M6,0A6,6 0 1 0 -6,0A6,6 0 1 0 6,0",
  bifurcation: "M5.5,5.5H-5.5V-5.5H5.5Z",
  "": "M8,0 -4.5,7 -4.5,-7Z",
};
const [HEAD_RADIUS, TAIL_LENGTH, HANDLE_DISTANCE, LABEL_DISTANCE] = [7, 18, 30, 11];
const MILLIMETRE_AT_FULL_SIZE = 45;
const [MARK_REACH, TAIL_REACH, HANDLE_REACH] = [12, 5, 9];

class Symbols {
  #nodes = new Map();
  #lit = [];

  // `styleOf` gives a mark's `colour`, and perhaps a `label` and a `kind` for the style sheet.
  constructor(layer, marks, viewport, styleOf) {
    Object.assign(this, { layer, marks, viewport, styleOf });
    marks.addEventListener("edit", () => this.draw());
    marks.addEventListener("attention", () => this.#highlight());
    viewport.addEventListener("change", () => this.#place());
  }

  // Smaller where the whole of a rolled print is shown, lest they cover it.
  get size() {
    const { zoom, pixelsAMillimetre } = this.viewport;
    return clamp(Math.sqrt((zoom * pixelsAMillimetre) / MILLIMETRE_AT_FULL_SIZE), 0.65, 1.3);
  }

  draw() {
    this.#nodes = new Map(this.marks.list.map((mark) => [mark, this.#symbol(mark)]));
    const nodes = [...this.#nodes.values()];
    this.layer.replaceChildren(...nodes.flatMap((n) => n.label ?? []), ...nodes.map((n) => n.symbol));
    this.#place();
    this.#highlight();
  }

  // The partners of marks in another picture.
  light(marks) {
    this.#lit = marks;
    this.#highlight();
  }

  // The mark drawn at a spot, or else the nearest within reach. Of two alike, the upper.
  markAt(spot) {
    if (!marksAreShown()) return undefined;
    let [nearest, least] = [undefined, Infinity];
    for (const mark of this.marks.list) {
      const away = this.#away(mark, spot);
      if (away <= least && away <= MARK_REACH) [nearest, least] = [mark, away];
    }
    return nearest;
  }

  // Never where another mark is, since a click on a mark must select it.
  isOnHandle(spot) {
    const { selected } = this.marks;
    if (!selected || !marksAreShown()) return false;
    const away = distance(this.#ahead(selected, this.#arm(selected)), spot);
    const mark = this.markAt(spot);
    if (mark && (mark !== selected || this.#away(mark, spot) < away)) return false;
    return away <= HANDLE_REACH;
  }

  // A spot on the tail counts as one on the head's rim.
  #away(mark, spot) {
    const fromHead = distance(this.viewport.spotOf(mark), spot);
    if (mark.angle === null) return fromHead;
    const onTail = this.#ahead(mark, Math.min(fromHead / this.size, TAIL_LENGTH));
    const fromTail = distance(onTail, spot);
    return fromTail > TAIL_REACH ? fromHead : Math.min(fromHead, HEAD_RADIUS + fromTail);
  }

  #ahead(mark, length) {
    const { viewport } = this;
    return ahead(viewport.spotOf(mark), viewport.angleOnScreen(mark.angle ?? 0), length * this.size);
  }

  // The handle stands as far out as it must to be clear of the other marks.
  #arm(mark) {
    const isTaken = (spot) =>
      this.marks.list.some((other) => other !== mark && this.#away(other, spot) < MARK_REACH + 5);
    let arm = HANDLE_DISTANCE;
    while (arm < 6 * HANDLE_DISTANCE && isTaken(this.#ahead(mark, arm))) arm += 6;
    return arm;
  }

  #symbol(mark) {
    const d = HEADS[mark.type] + (mark.angle === null ? "" : `M${HEAD_RADIUS},0H${TAIL_LENGTH}`);
    const { colour, label, kind = "" } = this.styleOf(mark);
    const classes = `${kind}${mark.changed ? " changed" : ""}`;
    const symbol = shape(
      "g",
      { class: `mark ${classes}`, "data-id": mark.id, color: colour },
      shape("line", { class: "arm", x1: TAIL_LENGTH }),
      ...["halo", "casing", "body"].map((part) => shape("path", { class: part, d })),
      shape("circle", { class: "ring", r: MARK_REACH + 1 }),
      shape("circle", { class: "handle", cx: HANDLE_DISTANCE, r: 5 }),
    );
    return { symbol, label: label ? shape("text", { class: `label ${classes}` }, label) : null };
  }

  #place() {
    const { size, viewport } = this;
    for (const [mark, { symbol }] of this.#nodes) {
      const { x, y } = viewport.spotOf(mark);
      const turn = -degrees(viewport.angleOnScreen(mark.angle ?? 0));
      symbol.setAttribute("transform", `translate(${x} ${y}) rotate(${turn}) scale(${size})`);
    }
    this.#placeLabels();
    this.#placeHandle();
  }

  // Each goes behind its mark, or as near that as is clear of the marks and of earlier labels.
  #placeLabels() {
    const { size, viewport } = this;
    const labelled = [...this.#nodes].filter(([, { label }]) => label);
    if (!labelled.length) return;
    const taken = this.marks.list.flatMap((mark) => [
      { ...this.#ahead(mark, 0), width: 20 * size, height: 20 * size },
      { ...this.#ahead(mark, TAIL_LENGTH - 4), width: 10 * size, height: 10 * size },
    ]);
    for (const [mark, { label }] of labelled) {
      const [centre, width, height] = [viewport.spotOf(mark), 8 * label.textContent.length + 2, 13];
      const behind = viewport.angleOnScreen(mark.angle ?? 0) + TURN / 2;
      const boxes = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5].map((twelfths) => {
        const { x, y } = ahead({ x: 0, y: 0 }, behind + (twelfths * TURN) / 12, 1);
        const reach = (length) => LABEL_DISTANCE * size + length / 2;
        return { x: centre.x + x * reach(width), y: centre.y + y * reach(height), width, height };
      });
      const near = taken.filter((box) => distance(box, centre) < 100);
      const clashes = boxes.map((box) => near.reduce((sum, one) => sum + overlap(box, one), 0));
      const best = boxes[clashes.indexOf(Math.min(...clashes))];
      taken.push(best);
      filled(label, { x: best.x, y: best.y }, []);
    }
  }

  #placeHandle() {
    const { selected } = this.marks;
    const symbol = this.#nodes.get(selected)?.symbol;
    if (!symbol) return;
    const arm = this.#arm(selected);
    symbol.querySelector(".handle").setAttribute("cx", arm);
    symbol.querySelector(".arm").setAttribute("x2", arm);
  }

  #highlight() {
    const { selected, pointed } = this.marks;
    for (const [mark, { symbol }] of this.#nodes) {
      symbol.classList.toggle("selected", mark === selected);
      symbol.classList.toggle("pointed", mark === pointed);
      symbol.classList.toggle("lit", this.#lit.includes(mark));
    }
    this.#placeHandle();
  }
}
