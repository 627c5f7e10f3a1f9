// Edits outlive the page, in the browser's storage, until the user discards them or a page of this
// print shows those very marks. No page can know that a download reached the disk.

const DRAFT_FORMAT = 1;
const KEPT_OF_A_MARK = ["id", "x", "y", "angle", "type", "quality", "source", "own", "ownCells"];

class Drafts {
  isKept = false; // Whether the storage took the last edit.
  #keyOf = new WeakMap(); // A list belongs to the draft of the list that it was made from.
  #timeOf = new WeakMap();
  #discarded = new Map(); // By key, until the page is closed, so that a discard can be undone.
  #offers = element("div");

  constructor(marks, data) {
    Object.assign(this, { marks, data, prefix: `miseal ${data.identity} ` });
    this.key = `${this.prefix}${Date.now()} ${Math.random()}`;
    this.#keyOf.set(marks.original, this.key);
    const isAmong = (list) => (mark) => list.some((other) => areAlike(mark, other));
    for (const [key, { list }] of this.#stored()) {
      const cameBack = list.every(isAmong(marks.original)) && marks.original.every(isAmong(list));
      if (cameBack && list.length >= marks.original.length) this.#store(key, null);
    }
    byId("draft").append(this.#offers);
    marks.addEventListener("edit", () => this.#keep());
    this.#offer();
  }

  #keep() {
    const { list, isEdited } = this.marks;
    const before = this.key;
    this.key = this.#keyOf.get(list) ?? before;
    this.#keyOf.set(list, this.key);
    const { edition, ownHeader } = this.data;
    const kept = list.map((mark) => Object.fromEntries(KEPT_OF_A_MARK.map((n) => [n, mark[n]])));
    const draft = { format: DRAFT_FORMAT, time: this.#timeOf.get(list) ?? Date.now(), edition, ownHeader, list: kept };
    this.isKept = this.#store(this.key, isEdited ? draft : null);
    if (this.key !== before) this.#offer();
  }

  // A mark that the page has too keeps what the models said of it.
  #restore(key, { list, edition, ownHeader, time }) {
    const { marks, data } = this;
    const free = new Set(marks.original);
    const ownless = ownHeader === data.ownHeader ? {} : { own: [], ownCells: undefined };
    const same = list.map((mark) => {
      const found = [...free].find((one) => areAlike(one, mark));
      return free.delete(found) && found;
    });
    const taken = new Set((edition === data.edition ? same : marks.original).map(({ id }) => id));
    for (const { id } of list) marks.reserve(id);
    const idOf = ({ id }) => (taken.has(id) ? marks.newId() : id);
    const restored = list.map(
      (mark, index) => same[index] || { ...mark, ...ownless, id: idOf(mark), changed: true },
    );
    this.#keyOf.set(restored, key);
    this.#timeOf.set(restored, time);
    marks.replace(restored);
  }

  // A discarded draft keeps its line, so that no other slides under the pointer.
  #offer() {
    const drafts = new Map([...this.#stored(), ...this.#discarded]);
    drafts.delete(this.key);
    const newestFirst = [...drafts].sort(([, a], [, b]) => b.time - a.time);
    this.#offers.replaceChildren(...newestFirst.map(([key, draft]) => this.#line(key, draft)));
    byId("draft").hidden = !byId("draft").querySelector("p");
  }

  #line(key, draft) {
    const time = new Date(draft.time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    const words =
      `${this.data.name} has a draft of your edits from ${time}, with ${draft.list.length} marks.`;
    // The second click of a double-click may land on another draft's button.
    const action = (name, label, act) =>
      button({ "data-action": name }, label, ({ detail }) => detail > 1 || act());
    const isDiscarded = this.#discarded.has(key);
    const buttons = isDiscarded
      ? [action("keep", "Undo discard", () => this.#keepAgain(key, draft)), element("button", { disabled: "" }, "Discarded")]
      : [
          action("restore", "Restore it", () => this.#restore(key, draft)),
          action("discard", "Discard it", () => this.#discard(key, draft)),
        ];
    return element("p", {}, element(isDiscarded ? "s" : "span", {}, words), ...buttons);
  }

  #discard(key, draft) {
    if (this.#store(key, null)) this.#discarded.set(key, draft);
    this.#offer();
  }

  #keepAgain(key, draft) {
    if (this.#store(key, draft)) this.#discarded.delete(key);
    this.#offer();
  }

  // A sandboxed frame has no storage, and any other may be full.
  #stored() {
    try {
      return Object.keys(localStorage)
        .filter((key) => key.startsWith(this.prefix))
        .map((key) => [key, JSON.parse(localStorage.getItem(key))]);
    } catch {
      return [];
    }
  }

  #store(key, draft) {
    try {
      if (draft) localStorage.setItem(key, JSON.stringify(draft));
      else localStorage.removeItem(key);
      return true;
    } catch {
      return false;
    }
  }
}
