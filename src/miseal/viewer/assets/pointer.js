// Mouse, pen and fingers on a picture. It announces each "hover" and "click", and a "miss" of every mark.

const DRAG_THRESHOLD = 3; // A click that slips by less moves nothing.
const DOUBLE_CLICK_MS = 500;
const ZOOM_A_WHEEL_PIXEL = 0.002;
const PIXELS_A_WHEEL_LINE = 30;

class Pointer extends EventTarget {
  spot = null; // While it is over the picture.
  #pressed = new Map();
  #drag = null;
  #clicks = []; // The last two, as `#grasp` described them.

  constructor({ marks, viewport, symbols }, addAt) {
    super();
    Object.assign(this, { marks, viewport, symbols, addAt, picture: viewport.picture });
    const on = (name, handler) =>
      this.picture.addEventListener(
        name,
        (event) => handler.call(this, event, viewport.spotOfEvent(event)),
        {
          passive: false,
        },
      );
    on("pointerdown", this.#press);
    on("pointermove", this.#move);
    on("pointerup", this.#release);
    on("pointercancel", this.#release);
    on("pointerleave", this.#leave);
    on("dblclick", this.#doubleClick);
    on("wheel", this.#wheel);
  }

  #press(event, spot) {
    if (event.button !== 0) return;
    this.picture.setPointerCapture(event.pointerId);
    this.#pressed.set(event.pointerId, spot);
    this.#drag =
      this.#pressed.size === 1 ? { start: spot, moved: false, ...this.#grasp(spot) } : null;
  }

  // What dragging from this spot does, and what a click on it does.
  #grasp(start) {
    const { marks, viewport, symbols } = this;
    const gesture = Symbol("drag");
    if (symbols.isOnHandle(start)) {
      const turn = (place) => marks.change({ angle: angleOf(minus(place, marks.selected)) }, gesture);
      const follow = (spot) => marks.selected && turn(viewport.placeOf(spot));
      return { follow, isOnHandle: true };
    }
    const mark = symbols.markAt(start);
    if (mark) {
      marks.select(mark);
      const from = viewport.placeOf(start);
      const move = ({ x, y }) =>
        marks.change(viewport.within({ x: mark.x + x - from.x, y: mark.y + y - from.y }), gesture);
      return {
        follow: (spot) => marks.selected && move(viewport.placeOf(spot)),
        click: () => marks.point(mark),
      };
    }
    return {
      follow: (spot, last) => viewport.panBy(minus(spot, last)),
      click: () => this.dispatchEvent(new Event("miss")),
    };
  }

  #move(event, spot) {
    this.#isAt(spot);
    const last = this.#pressed.get(event.pointerId);
    if (!last) return this.#hover(spot);
    this.#pressed.set(event.pointerId, spot);
    if (this.#pressed.size === 2) return this.#pinch(event.pointerId, last, spot);
    const drag = this.#drag;
    if (!drag || (!drag.moved && distance(spot, drag.start) < DRAG_THRESHOLD)) return;
    this.marks.point(undefined);
    drag.follow(spot, drag.moved ? last : drag.start);
    drag.moved = true;
  }

  #isAt(spot) {
    this.spot = spot;
    this.dispatchEvent(new Event("hover"));
  }

  #hover(spot) {
    const onHandle = this.symbols.isOnHandle(spot);
    const mark = onHandle ? undefined : this.symbols.markAt(spot);
    this.marks.point(mark);
    this.picture.classList.toggle("on-mark", onHandle || Boolean(mark));
  }

  #pinch(id, last, spot) {
    const [, other] = [...this.#pressed].find(([each]) => each !== id);
    this.viewport.zoomBy(distance(spot, other) / (distance(last, other) || 1), other);
  }

  #release(event) {
    if (!this.#pressed.delete(event.pointerId)) return;
    if (event.type === "pointerup" && this.#drag?.moved === false) this.#click(this.#drag, event);
    this.#drag = null;
  }

  // With Add pressed, a click adds even beside another mark. A double-click adds only once.
  #click(grasp, { timeStamp }) {
    const last = this.#clicks.at(-1);
    const isSecond =
      last && timeStamp - last.timeStamp < DOUBLE_CLICK_MS && distance(last.start, grasp.start) < DRAG_THRESHOLD;
    this.#clicks = [last, { ...grasp, timeStamp }];
    if (!isOn("adding")) grasp.click?.();
    else if (!isSecond) this.addAt(grasp.start);
    this.dispatchEvent(new Event("click"));
  }

  #leave(event) {
    this.#isAt(null);
    // A finger leaves as it is lifted, when the numbers of the tapped mark are still wanted.
    if (event.pointerType !== "touch") this.marks.point(undefined);
  }

  #doubleClick(event, roundedSpot) {
    // The first click may have selected a neighbour, whose handle then lies under the second.
    if (!isOn("adding") && !this.#clicks[0]?.isOnHandle) this.addAt(this.spot ?? roundedSpot);
  }

  #wheel(event, spot) {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? PIXELS_A_WHEEL_LINE : 1);
    this.viewport.zoomBy(Math.exp(-pixels * ZOOM_A_WHEEL_PIXEL), spot);
  }
}
