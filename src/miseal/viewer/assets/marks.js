// One picture's minutiae, and which of them is selected or pointed at.
// An edit makes a new list and never changes an old one, so undoing is going back to it.

const TYPES = ["ending", "bifurcation", ""];

const rounded = (value, decimals) => Number(value.toFixed(decimals));

// Alike but for the rounding of an edit or a file.
function areAlike(one, other) {
  const angles = [one.angle, other.angle];
  const sameWay = angles.includes(null)
    ? angles[0] === angles[1]
    : Math.abs(Math.sin((angles[0] - angles[1]) / 2)) < 1e-4;
  return distance(one, other) < 0.01 && sameWay && one.type === other.type;
}

// The steps to undo, of all the pictures of a page.
class Steps {
  past = [];
  future = [];

  note(marks) {
    this.past.push([marks, marks.list]);
    this.future = [];
  }

  undo() {
    this.#go(this.past, this.future);
  }

  redo() {
    this.#go(this.future, this.past);
  }

  #go(from, to) {
    const [marks, list] = from.pop();
    to.push([marks, marks.list]);
    marks.become(list);
  }
}

class Marks extends EventTarget {
  #gesture = null;
  #selectedId;
  #pointedId;
  #lastId = 0;

  constructor(list, steps) {
    super();
    this.list = this.original = list;
    this.steps = steps;
    for (const { id } of list) this.reserve(id);
  }

  withId(id) {
    return this.list.find((mark) => mark.id === id);
  }

  get selected() {
    return this.withId(this.#selectedId);
  }

  get pointed() {
    return this.withId(this.#pointedId);
  }

  get isEdited() {
    return this.list !== this.original;
  }

  select(mark) {
    this.#selectedId = mark?.id;
    this.#gesture = null;
    this.#announce("select", "attention");
  }

  point(mark) {
    if (this.#pointedId === mark?.id) return;
    this.#pointedId = mark?.id;
    this.#announce("attention");
  }

  // No number is given twice, not even that of a deleted mark.
  newId() {
    return ++this.#lastId;
  }

  reserve(id) {
    this.#lastId = Math.max(this.#lastId, id);
  }

  add(place, angle) {
    const blank = { id: this.newId(), type: "", quality: null, source: "added", own: [] };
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

  // Edits that cancel out are no edit.
  replace(list, gesture = null) {
    if (gesture === null || gesture !== this.#gesture) this.steps.note(this);
    const { original } = this;
    const same = list.length === original.length && list.every((mark, i) => mark === original[i]);
    this.become(same ? original : list, gesture);
  }

  become(list, gesture = null) {
    this.list = list;
    this.#gesture = gesture;
    this.#announce("edit", "attention");
  }

  // What the models said of the mark as it was no longer applies.
  #changed(mark, changes) {
    const { x, y, angle, type } = { ...mark, ...changes };
    const { id, quality, own, ownCells } = mark;
    const changed = {
      id,
      x: rounded(x, 2),
      y: rounded(y, 2),
      angle: angle === null ? null : rounded(((angle % TURN) + TURN) % TURN, 5),
      type,
      quality,
      own,
      ownCells,
      source: mark.source === "added" ? "added" : "corrected",
      changed: true,
    };
    return this.original.find((one) => one.id === id && areAlike(one, changed)) ?? changed;
  }

  #announce(...names) {
    for (const name of names) this.dispatchEvent(new Event(name));
  }
}
