// The minutiae, their history, and which one is selected or pointed at.
// An edit makes a new list and never changes an old one, so undoing is going back to it.

const TURN = 2 * Math.PI;
const TYPES = ["ending", "bifurcation", ""];

const rounded = (value, decimals) => Number(value.toFixed(decimals));
const degrees = (angle) => (angle * 360) / TURN;

class Marks extends EventTarget {
  #past = [];
  #future = [];
  #gesture = null;
  #selectedId = null;
  #pointedId = null;

  constructor(list) {
    super();
    this.list = this.original = this.saved = list;
  }

  get selected() {
    return this.list.find((mark) => mark.id === this.#selectedId);
  }

  get pointed() {
    return this.list.find((mark) => mark.id === this.#pointedId);
  }

  get isEdited() {
    return this.list !== this.original;
  }

  get isUnsaved() {
    return this.list !== this.saved;
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  select(mark) {
    this.#selectedId = mark?.id;
    this.#gesture = null;
    this.#announce("attention", "select");
  }

  point(mark) {
    if (this.#pointedId === mark?.id) return;
    this.#pointedId = mark?.id;
    this.#announce("attention");
  }

  add(place, angle) {
    const id = Math.max(0, ...[...this.original, ...this.list].map((mark) => mark.id)) + 1;
    const blank = { id, type: "", quality: null, source: "added", own: [] };
    const mark = this.#changed(blank, { ...place, angle });
    this.replace([...this.list, mark]);
    this.select(mark);
  }

  // Changes the selected mark. Successive changes of one `gesture` are undone together.
  change(changes, gesture = null) {
    const { selected } = this;
    const changed = this.#changed(selected, changes);
    this.replace(
      this.list.map((mark) => (mark === selected ? changed : mark)),
      gesture,
    );
  }

  retype() {
    this.change({ type: TYPES[(TYPES.indexOf(this.selected.type) + 1) % TYPES.length] });
  }

  remove() {
    const { selected } = this;
    this.replace(this.list.filter((mark) => mark !== selected));
  }

  replace(list, gesture = null) {
    if (gesture === null || gesture !== this.#gesture) this.#past.push(this.list);
    this.#future = [];
    this.#become(list, gesture);
  }

  undo() {
    this.#future.push(this.list);
    this.#become(this.#past.pop());
  }

  redo() {
    this.#past.push(this.list);
    this.#become(this.#future.pop());
  }

  noteSaved() {
    this.saved = this.list;
    this.#become(this.list);
  }

  #become(list, gesture = null) {
    this.list = list;
    this.#gesture = gesture;
    this.#announce("edit", "attention");
  }

  // What the models said of the mark as it was no longer applies.
  #changed(mark, changes) {
    const { x, y, angle, type } = { ...mark, ...changes };
    const { id, quality, own, ownCells } = mark;
    return {
      id,
      x: rounded(x, 2),
      y: rounded(y, 2),
      angle: angle === null ? null : rounded(((angle % TURN) + TURN) % TURN, 5),
      type,
      quality,
      own,
      ownCells,
      source: mark.source === "extracted" ? "corrected" : mark.source,
      changed: true,
    };
  }

  #announce(...names) {
    for (const name of names) this.dispatchEvent(new Event(name));
  }
}
