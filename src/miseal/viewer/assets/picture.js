// One print with its marks: all that a page has once for each of its pictures.

const SAME_SPOT_MILLIMETRES = 0.15;
const HIT_MILLIMETRES = 0.25; // Half a ridge spacing: any farther, a click means another minutia.
const OFF_THE_PRINT = "off the print: no ridge flow to judge it by";

class Picture extends EventTarget {
  downloaded = null; // The list that was last handed to the browser.
  #doubts = new WeakMap();

  constructor(data, steps, styleOf) {
    super();
    this.data = data;
    this.part = (name) => byId(data.prefix + name);
    this.marks = new Marks(data.marks, steps);
    this.ridges = new Ridges(data.directions);
    this.viewport = new Viewport(this.part, data);
    this.symbols = new Symbols(this.part("layer-minutiae"), this.marks, this.viewport, (mark) =>
      this.doubtAbout(mark) ? { ...styleOf(mark), label: "!", kind: "doubtful" } : styleOf(mark),
    );
    this.pointer = new Pointer(this, (spot) => this.addAt(spot));
    this.drafts = new Drafts(this.marks, data);
    this.pointer.addEventListener("hover", () => this.showPlace(this.pointedPlace));
  }

  get pointedPlace() {
    return this.pointer.spot && this.viewport.placeOf(this.pointer.spot);
  }

  // Whether leaving now could lose work.
  get isAtRisk() {
    const { marks, drafts, downloaded } = this;
    return marks.isEdited && !(downloaded === marks.list && drafts.isKept);
  }

  showPlace(place) {
    this.part("place").textContent = place ? `x ${place.x.toFixed(1)}, y ${place.y.toFixed(1)}` : "";
  }

  choose(mark) {
    showMarks();
    this.marks.select(mark);
    this.viewport.reveal(mark);
  }

  addAt(spot) {
    const { marks, viewport } = this;
    const place = viewport.within(viewport.placeOf(spot));
    if (distance(place, viewport.placeOf(spot)) > 1) return this.#warn("That is outside the image.");
    showMarks();
    const headMillimetres = (HEAD_RADIUS * this.symbols.size) / viewport.zoom / this.data.pixelsAMillimetre;
    const there = this.#markOn(place, clamp(headMillimetres, SAME_SPOT_MILLIMETRES, HIT_MILLIMETRES));
    if (there) marks.select(there);
    else marks.add(place, this.directionAt(place));
    if (there || this.doubtAbout(marks.selected)) marks.point(marks.selected);
    if (there) this.#warn(`Mark ${there.id} is on this spot already, so none was added.`);
  }

  // Without an image, the nearest mark is the best guide.
  directionAt(place) {
    if (this.data.hasImage) return this.ridges.directionAt(place);
    const directed = this.marks.list.filter(({ angle }) => angle !== null);
    return directed.sort((a, b) => distance(a, place) - distance(b, place))[0]?.angle ?? null;
  }

  // Why a mark cannot be right where it is, or "".
  doubtAbout(mark) {
    const { list } = this.marks;
    if (!this.#doubts.has(list)) this.#doubts.set(list, new Map());
    const doubts = this.#doubts.get(list);
    if (!doubts.has(mark)) {
      const other = this.#markOn(mark);
      const isOff = mark.source !== "extracted" && this.ridges.areAbsentAt(mark);
      doubts.set(mark, other ? `on the same spot as mark ${other.id}` : isOff ? OFF_THE_PRINT : "");
    }
    return doubts.get(mark);
  }

  noteOn(mark) {
    const doubt = this.doubtAbout(mark);
    return [mark.note?.includes(doubt) ? "" : doubt, mark.note].filter(Boolean).join("; ");
  }

  #markOn(place, millimetres = SAME_SPOT_MILLIMETRES) {
    const reach = millimetres * this.data.pixelsAMillimetre;
    return this.marks.list.find((mark) => mark !== place && distance(mark, place) <= reach);
  }

  #warn(detail) {
    this.dispatchEvent(new CustomEvent("warning", { detail }));
  }
}
