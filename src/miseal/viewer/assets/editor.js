// What each button and key does, for one picture or several, and what the page says of its state.

const ZOOM_STEP = 1.5;
const PAN_STEP = 40;
const OF_A_MARK = ["reverse", "turn", "retype", "remove"];

class Editor {
  #keyPress;
  #lastSelected;
  #warning = "";

  // `page` has the `commands`, the `results` that edits outdate, and a `hint`. It may have its own
  // `actions`, `describeSelected`, and the keys of pictures that are `alwaysSaved`.
  constructor(pictures, listing, page) {
    Object.assign(this, { pictures, listing, page, active: pictures[0] });
    this.steps = this.active.marks.steps;
    this.actions = { ...this.#editing, ...this.#looking, ...this.#saving, ...page.actions };
    for (const picture of pictures) this.#connect(picture);
    for (const node of all("[data-action]")) {
      node.addEventListener("click", () => this.perform(node.dataset.action));
    }
    byId("colouring").addEventListener("change", () => this.#recolour());
    addEventListener("beforeunload", (event) => {
      if (pictures.some(({ isAtRisk }) => isAtRisk)) event.preventDefault();
    });
    connectLayers();
    byId("layers").addEventListener("input", () => this.#showState());
    connectKeyboard((...what) => this.perform(...what));
    this.#recolour();
    this.#showState();
  }

  // A mark that cannot be seen is never changed.
  perform(action, ...values) {
    const { marks, viewport } = this.active;
    if (marks.selected && (OF_A_MARK.includes(action) || action === "nudge")) {
      const mark = marks.selected;
      if (!marksAreShown() && action !== "nudge")
        return this.#warn("The marks are hidden, so none was changed. Press H to show them.");
      if (marksAreShown() && !viewport.shows(mark)) {
        viewport.reveal(mark);
        return this.#warn(`Mark ${mark.id} was out of sight, so it was not changed. Here it is.`);
      }
    }
    if (this.#isPossible(action)) this.actions[action]?.(...values);
  }

  get #underPointer() {
    return this.pictures.find(({ pointer }) => pointer.spot) ?? this.active;
  }

  get #editing() {
    return {
      add: ({ repeated }) => {
        const picture = this.#underPointer;
        if (!repeated) picture.addAt(picture.pointer.spot ?? picture.viewport.middle);
      },
      adding: () => turnOn("adding"),
      reverse: () => this.active.marks.change(this.#turned(TURN / 2)),
      turn: (sense, how) => {
        const step = ((how.fine ? 1 : 5) * TURN) / 360;
        this.#changeByKey(this.#turned((this.active.viewport.isMirrored ? -sense : sense) * step), how);
      },
      retype: () => this.active.marks.retype(),
      remove: () => this.active.marks.remove(),
      nudge: (right, down, how) => this.#nudge(right, down, how),
      undo: () => this.steps.undo(),
      redo: () => this.steps.redo(),
    };
  }

  get #looking() {
    return {
      step: (by) => {
        const item = this.listing.next(by);
        if (!item) return;
        this.listing.source.choose(item);
        this.active.marks.point(this.active.marks.selected);
      },
      release: () => {
        for (const { marks } of this.pictures) {
          marks.select(undefined);
          marks.point(undefined);
        }
        turnOn("adding", false);
      },
      hide: () => (marksAreShown() ? layerInputs("minutiae")[0].click() : showMarks()),
      zoomIn: () => this.#zoomBy(ZOOM_STEP),
      zoomOut: () => this.#zoomBy(1 / ZOOM_STEP),
      fit: () => this.pictures.forEach(({ viewport }) => viewport.fit()),
      help: () => showDialog("help"),
    };
  }

  get #saving() {
    const toSave = () => {
      const chosen = this.#edited.length ? this.#edited : [this.active];
      return this.pictures.filter((one) => chosen.includes(one) || this.page.alwaysSaved?.includes(one.data.key));
    };
    const command = () => showCommand(toSave(), this.page.commands, () => this.#showState());
    const save = () => {
      toSave().forEach(download);
      this.#showState();
      command();
    };
    return { save, command, copy: copyCommand };
  }

  get #edited() {
    return this.pictures.filter(({ marks }) => marks.isEdited);
  }

  // Only one mark of the page is selected, so that no key has two to choose from.
  #connect(picture) {
    const { marks } = picture;
    const activate = () => {
      this.active = picture;
      for (const other of this.pictures) {
        if (other === picture) continue;
        if (other.marks.selected) other.marks.select(undefined);
        other.marks.point(undefined);
      }
    };
    picture.part("picture").addEventListener("pointerdown", () => {
      if (!this.active.marks.selected) activate();
    });
    picture.pointer.addEventListener("miss", () => {
      activate();
      marks.select(undefined);
    });
    picture.addEventListener("warning", ({ detail }) => this.#warn(detail));
    marks.addEventListener("select", () => {
      // The second click of a double-click must not take away what the first one was told.
      if (!marks.selected || marks.selected !== this.#lastSelected) this.#warning = "";
      this.#lastSelected = marks.selected;
      if (marks.selected) activate();
      this.listing.showSelected();
    });
    marks.addEventListener("edit", () => {
      this.#warning = "";
      showMarks();
      this.listing.draw();
    });
    marks.addEventListener("attention", () => {
      this.listing.highlight();
      this.#showState();
    });
  }

  // A key that is held down makes one step to undo.
  #changeByKey(changes, { repeated }) {
    if (!repeated) this.#keyPress = Symbol("key");
    this.active.marks.change(changes, this.#keyPress);
  }

  // A mark without a direction first takes that of the ridges.
  #turned(by) {
    const { selected } = this.active.marks;
    return { angle: selected.angle === null ? (this.active.directionAt(selected) ?? 0) : selected.angle + by };
  }

  // The arrows are the screen's, however the picture is turned.
  #nudge(right, down, how) {
    const { marks, viewport } = this.active;
    if (!marks.selected || !marksAreShown())
      return viewport.panBy({ x: -right * PAN_STEP, y: -down * PAN_STEP });
    const step = (how.fine ? 0.1 : 1) * viewport.zoom;
    const spot = minus(viewport.spotOf(marks.selected), { x: -right * step, y: -down * step });
    this.#changeByKey(viewport.within(viewport.placeOf(spot)), how);
    viewport.reveal(marks.selected);
  }

  // About the selected mark, but only if it is in sight.
  #zoomBy(factor) {
    const { marks, viewport } = this.active;
    const isInSight = marks.selected && viewport.shows(marks.selected);
    viewport.zoomBy(factor, isInSight ? viewport.spotOf(marks.selected) : viewport.middle);
  }

  #isPossible(action) {
    if (OF_A_MARK.includes(action)) return Boolean(this.active.marks.selected) && marksAreShown();
    const { past, future } = this.steps;
    return { undo: past.length > 0, redo: future.length > 0 }[action] ?? action in this.actions;
  }

  #recolour() {
    const chosen = document.querySelector("[name=colouring]:checked")?.value;
    for (const about of all("[data-about]")) about.hidden = about.dataset.about !== chosen;
    for (const { symbols } of this.pictures) symbols.draw();
    this.listing.draw();
  }

  #warn(text) {
    this.#warning = text;
    this.#showState();
  }

  get #doubt() {
    const { selected } = this.active.marks;
    const doubt = selected && this.active.doubtAbout(selected);
    return doubt ? `Mark ${selected.id} is ${doubt}.` : "";
  }

  get #progress() {
    const { results, hint } = this.page;
    const edited = this.#edited;
    if (edited.some(({ downloaded, marks }) => downloaded !== marks.list))
      return `Unsaved edits: ${results} out of date. Save the marks, then run the command.`;
    if (edited.length) {
      const isKept = edited.every(({ drafts }) => drafts.isKept);
      const draft = isKept
        ? "A draft stays in this browser till then."
        : "Check that the file is among your downloads.";
      return `Download started: ${results} out of date until you run the command. ${draft}`;
    }
    if (this.pictures.some(({ downloaded, marks }) => downloaded && downloaded !== marks.list))
      return "The marks are back to their original state, but the file that you saved has edits.";
    return this.page.describeSelected?.() || hint;
  }

  #showState() {
    const warning = this.#warning || this.#doubt;
    const text = warning || this.#progress;
    document.body.classList.toggle("edited", this.#edited.length > 0);
    byId("status").classList.toggle("alarm", Boolean(warning));
    if (byId("status").textContent !== text) byId("status").textContent = text;
    for (const { part, marks } of this.pictures) part("count").textContent = marks.list.length;
    for (const node of all("#tools [data-action]")) {
      node.disabled = !this.#isPossible(node.dataset.action);
    }
  }
}
