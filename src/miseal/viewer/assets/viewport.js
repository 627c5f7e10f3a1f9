// Zoom, pan and turn of one picture. It announces every "change", and a "move" if it led that.

const MOST_ZOOM = 40;
const ZOOM_THAT_SHOWS_PIXELS = 8;
const WIDEST_MILLIMETRES = 60; // A fragment can shrink until any print would fit around it.
const RULER_MILLIMETRES = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20];
const EDGE = 12;

class Viewport extends EventTarget {
  #pose = new Affine();
  #wanted = null; // Gives the view anew for each size, until the user moves it.

  constructor(part, { extent, pixelsAMillimetre }) {
    super();
    Object.assign(this, { part, extent, pixelsAMillimetre, picture: part("picture") });
    this.fit();
    new ResizeObserver(() => this.#refresh()).observe(part("frame"));
  }

  get size() {
    return this.picture.getBoundingClientRect();
  }

  get middle() {
    return { x: this.size.width / 2, y: this.size.height / 2 };
  }

  get corners() {
    const { x, y, width, height } = this.extent;
    return [x, x + width].flatMap((x) => [y, y + height].map((y) => ({ x, y })));
  }

  // How the image is turned and mirrored on screen.
  set pose(map) {
    this.#pose = map.with(1);
    this.#refresh();
  }

  get isMirrored() {
    return this.#pose.determinant < 0;
  }

  spotOfEvent({ clientX, clientY }) {
    return { x: clientX - this.size.left, y: clientY - this.size.top };
  }

  spotOf(place) {
    return this.map.of(place);
  }

  placeOf(spot) {
    return this.map.inverse.of(spot);
  }

  angleOnScreen(angle) {
    return angleOf(this.#pose.of(ahead({ x: 0, y: 0 }, angle, 1)));
  }

  // The nearest place on the image.
  within({ x, y }) {
    const { extent } = this;
    return {
      x: clamp(x, extent.x + 0.5, extent.x + extent.width - 0.5),
      y: clamp(y, extent.y + 0.5, extent.y + extent.height - 0.5),
    };
  }

  shows(place, margin = 0) {
    const { x, y } = this.spotOf(place);
    return Math.min(x, y, this.size.width - x, this.size.height - y) >= margin;
  }

  // The view about a centre that just holds all the places.
  holding(places, centre = middleOf(places)) {
    const offsets = places.map((place) => this.#pose.of(minus(place, centre)));
    const reach = (axis) => Math.max(...offsets.map((offset) => Math.abs(offset[axis])));
    // A frame that is not laid out yet has no size.
    const zoom = Math.min(this.middle.x / reach("x"), this.middle.y / reach("y")) || 1;
    return { centre, zoom: Math.min(zoom, MOST_ZOOM) };
  }

  fit(wanted = () => this.holding(this.corners)) {
    this.#move(wanted());
    this.#wanted = wanted;
  }

  zoomBy(factor, spot = this.middle) {
    const widest = this.middle.x / (WIDEST_MILLIMETRES * this.pixelsAMillimetre);
    const least = Math.min(this.holding(this.corners).zoom / 2, widest, this.zoom);
    const zoom = clamp(this.zoom * factor, least, Math.max(MOST_ZOOM, this.zoom));
    const centre = this.#pose.with(zoom, this.placeOf(spot), spot).inverse.of(this.middle);
    this.#move({ centre, zoom });
  }

  panBy(offset) {
    this.#move({ centre: this.placeOf(minus(this.middle, offset)), zoom: this.zoom });
  }

  // Brings a place to the middle, unless it is in sight.
  reveal({ x, y }) {
    const isInSight = this.shows({ x, y }, this.#wanted ? 0 : EDGE);
    if (!isInSight) this.#move({ centre: { x, y }, zoom: this.zoom });
  }

  follow(view) {
    this.#wanted = null;
    this.#show(view);
  }

  #move(view) {
    this.follow(view);
    this.dispatchEvent(new Event("move"));
  }

  #refresh() {
    if (this.#wanted) this.fit(this.#wanted);
    else this.#show(this);
  }

  #show({ centre, zoom }) {
    Object.assign(this, { centre, zoom, map: this.#pose.with(zoom, centre, this.middle) });
    this.part("world").setAttribute("transform", this.map);
    this.picture.classList.toggle("close", zoom >= ZOOM_THAT_SHOWS_PIXELS);
    this.#drawRuler();
    this.dispatchEvent(new Event("change"));
  }

  #drawRuler() {
    const onScreen = (millimetres) => millimetres * this.pixelsAMillimetre * this.zoom;
    const length = RULER_MILLIMETRES.find((one) => onScreen(one) >= 50) ?? 50;
    this.part("ruler").textContent = `${length} mm`;
    this.part("ruler").style.width = `${onScreen(length)}px`;
  }
}
