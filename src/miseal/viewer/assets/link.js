// Two pictures tied by their alignment: one zoom, pan and cursor, and the probe over the reference.

const LEAST_MILLIMETRES_SHOWN = 11; // Around a fragment, enough to see where on the finger it is.

class Link {
  #ghosts = byId("ghosts");

  // `warp` takes the probe's places to the reference's, and `back` the other way.
  constructor(probe, reference, [warp, back]) {
    Object.assign(this, { probe, reference, warp, back, alignment: warp.affine });
    this.#tie(probe, reference, warp);
    this.#tie(reference, probe, back);
    byId("overlay").addEventListener("input", () => this.#showOverlay());
    probe.marks.addEventListener("edit", () => this.#drawGhosts());
    this.#drawGhosts();
    this.#showOverlay();
    turnOn("link", true);
    this.#showProbe();
  }

  get actions() {
    const { probe, reference } = this;
    return {
      link: () => {
        turnOn("link");
        reference.viewport.dispatchEvent(new Event("move"));
      },
      match: () => {
        turnOn("match");
        probe.viewport.pose = isOn("match") ? this.alignment : new Affine();
      },
      overlay: () => {
        byId("overlay").value = byId("overlay").value > 0 ? 0 : 0.6;
        this.#showOverlay();
      },
      fit: () => {
        if (isOn("link")) this.#frame(reference.data.hull);
        else for (const { viewport } of [probe, reference]) viewport.fit();
      },
      probe: () => this.#showProbe(),
    };
  }

  #tie(from, to, map) {
    from.viewport.addEventListener("move", () => {
      const { centre, zoom } = from.viewport;
      if (isOn("link")) to.viewport.follow({ centre: map.of(centre), zoom: zoom / map.affine.scale });
    });
    const echo = () => {
      if (to.pointer.spot) return;
      const place = isOn("link") && from.pointedPlace && map.of(from.pointedPlace);
      to.showPlace(place);
      to.part("echo").style.display = place ? "inline" : "";
      if (!place) return;
      const { x, y } = to.viewport.spotOf(place);
      to.part("echo").setAttribute("transform", `translate(${x} ${y})`);
    };
    from.pointer.addEventListener("hover", echo);
    to.viewport.addEventListener("change", echo);
  }

  #showProbe() {
    const { probe, reference, warp } = this;
    const centre = middleOf(probe.data.hull.map((place) => warp.of(place)));
    const reach = (LEAST_MILLIMETRES_SHOWN / 2) * reference.data.pixelsAMillimetre;
    turnOn("link", true);
    this.#frame([0, 1, 2, 3].map((quarters) => ahead(centre, (quarters * TURN) / 4, reach)));
  }

  // Shows these places of the reference, and the whole probe in both pictures.
  #frame(places) {
    const { probe, reference, alignment, warp, back } = this;
    const { hull } = probe.data;
    reference.viewport.fit(() => {
      const view = reference.viewport.holding([...places, ...hull.map((one) => warp.of(one))]);
      const { zoom } = probe.viewport.holding(hull, back.of(view.centre));
      return { centre: view.centre, zoom: Math.min(view.zoom, zoom / alignment.scale) };
    });
  }

  #showOverlay() {
    const { value } = byId("overlay");
    byId("overlaid").style.opacity = value;
    byId("overlaid").style.display = this.#ghosts.style.display = value > 0 ? "" : "none";
  }

  // The probe's minutiae, where they fall on the reference.
  #drawGhosts() {
    const { marks } = this.probe;
    const radius = 0.13 * this.reference.data.pixelsAMillimetre;
    const pathOf = (mark) => {
      const centre = this.warp.of(mark);
      const ring = `a${radius},${radius} 0 1 0`;
      const head = `M${centre.x - radius},${centre.y}${ring} ${2 * radius},0${ring} ${-2 * radius},0`;
      if (mark.angle === null) return head;
      const angle = angleOf(minus(this.warp.of(ahead(mark, mark.angle, 1)), centre));
      const [start, end] = [1, 4].map((radii) => ahead(centre, angle, radii * radius));
      return `${head}M${start.x},${start.y}L${end.x},${end.y}`;
    };
    const d = marks.list.map(pathOf).join("");
    for (const path of this.#ghosts.children) path.setAttribute("d", d);
  }
}
