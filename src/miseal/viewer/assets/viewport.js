// Zoom and pan. A "place" is in the image's pixels, and a "spot" in the picture's on screen.

const MOST_ZOOM = 40;
const ZOOM_THAT_SHOWS_PIXELS = 8;
const RULER_MILLIMETRES = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20];

class Viewport extends EventTarget {
  zoom = 1;
  origin = { x: 0, y: 0 };
  #fitted = true;

  constructor(picture, extent, pixelsAMillimetre) {
    super();
    Object.assign(this, { picture, extent, pixelsAMillimetre });
    this.fit();
    new ResizeObserver(() => this.#fitted && this.fit()).observe(picture.parentElement);
  }

  get size() {
    return this.picture.getBoundingClientRect();
  }

  get middle() {
    return { x: this.size.width / 2, y: this.size.height / 2 };
  }

  get #fittingZoom() {
    const { width, height } = this.size;
    // A frame that is not laid out yet has no size.
    return Math.min(width / this.extent.width, height / this.extent.height) || 1;
  }

  spotOfEvent({ clientX, clientY }) {
    return { x: clientX - this.size.left, y: clientY - this.size.top };
  }

  spotOf({ x, y }) {
    return { x: this.origin.x + x * this.zoom, y: this.origin.y + y * this.zoom };
  }

  placeOf({ x, y }) {
    return { x: (x - this.origin.x) / this.zoom, y: (y - this.origin.y) / this.zoom };
  }

  // The nearest place on the image.
  within({ x, y }) {
    const { extent } = this;
    return {
      x: Math.min(Math.max(x, extent.x + 0.5), extent.x + extent.width - 0.5),
      y: Math.min(Math.max(y, extent.y + 0.5), extent.y + extent.height - 0.5),
    };
  }

  fit() {
    const { x, y, width, height } = this.extent;
    this.#show({ x: x + width / 2, y: y + height / 2 }, this.middle, this.#fittingZoom);
    this.#fitted = true;
  }

  zoomBy(factor, spot = this.middle) {
    const zoom = Math.min(Math.max(this.zoom * factor, this.#fittingZoom / 2), MOST_ZOOM);
    this.#show(this.placeOf(spot), spot, zoom);
  }

  panBy(x, y) {
    this.#show({ x: 0, y: 0 }, { x: this.origin.x + x, y: this.origin.y + y }, this.zoom);
  }

  // Brings a place to the middle, unless it is in sight.
  reveal(place) {
    const { x, y } = this.spotOf(place);
    const room = Math.min(x, y, this.size.width - x, this.size.height - y);
    if (room < (this.#fitted ? 0 : 30)) this.#show(place, this.middle, this.zoom);
  }

  #show(place, spot, zoom) {
    this.#fitted = false;
    this.zoom = zoom;
    this.origin = { x: spot.x - place.x * zoom, y: spot.y - place.y * zoom };
    const { x, y } = this.origin;
    byId("world").setAttribute("transform", `translate(${x} ${y}) scale(${zoom})`);
    this.picture.classList.toggle("close", zoom >= ZOOM_THAT_SHOWS_PIXELS);
    this.#drawRuler();
    this.dispatchEvent(new Event("change"));
  }

  #drawRuler() {
    const onScreen = (millimetres) => millimetres * this.pixelsAMillimetre * this.zoom;
    const length = RULER_MILLIMETRES.find((one) => onScreen(one) >= 50) ?? 50;
    byId("ruler").textContent = `${length} mm`;
    byId("ruler").style.width = `${onScreen(length)}px`;
  }
}
