// For a selected minutia without a partner: a ring on the other print, where its partner would be.

const EXPECTED_RADIUS = 15;

class Expected {
  #markers;

  // `warps` take each picture's places to the other's.
  constructor(pictures, warps) {
    Object.assign(this, { pictures, warps });
    this.#markers = pictures.map(({ part }) => part("picture").appendChild(this.#marker()));
    pictures.forEach(({ marks, viewport, pointer }, side) => {
      marks.addEventListener("attention", () => this.#draw());
      viewport.addEventListener("change", () => this.#draw());
      // Not as soon as it is selected: the pictures must stay still under a mark that is dragged.
      pointer.addEventListener("click", () => this.reveal(side));
    });
  }

  // The place in the other picture, if this side's selected mark has no partner.
  placeFor(side) {
    const mark = this.pictures[side].marks.selected;
    if (!mark || mark.pair) return null;
    const isKnown = (mark.expected_x ?? null) !== null;
    return isKnown ? { x: mark.expected_x, y: mark.expected_y } : this.warps[side].of(mark);
  }

  // Moves only the other picture.
  reveal(side) {
    const [centre, { viewport }] = [this.placeFor(side), this.pictures[1 - side]];
    if (centre && !viewport.shows(centre, EXPECTED_RADIUS)) viewport.follow({ centre, zoom: viewport.zoom });
  }

  #marker() {
    const d = `M0,-4V4M-4,0H4M${EXPECTED_RADIUS},0a${EXPECTED_RADIUS},${EXPECTED_RADIUS} 0 1 0 0,0.01`;
    return shape("g", { class: "expected" }, shape("path", { class: "underlay", d }), shape("path", { d }));
  }

  #draw() {
    this.#markers.forEach((marker, side) => {
      const place = this.placeFor(1 - side);
      marker.style.display = place ? "inline" : "";
      if (!place) return;
      const { x, y } = this.pictures[side].viewport.spotOf(place);
      marker.setAttribute("transform", `translate(${x} ${y})`);
    });
  }
}
