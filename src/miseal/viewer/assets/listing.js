// The sortable table. Only a click on a heading reorders it, so that no row moves on an edit.

const WORD_ORDER = new Intl.Collator(undefined, { numeric: true });
const COLUMNS_NEVER_FOLDED = 2;

class Listing {
  #known = new Map(); // Each item by its id, in the table's order. A deleted one keeps its place.
  #rows = new Map();
  #sense = 1;
  #lastId;

  // `source` gives the `items`, says which `isSelected` and `isPointed`, and can `choose` and
  // `point` at one.
  constructor(columns, source) {
    Object.assign(this, { columns, source, sortedBy: columns[0], pane: byId("listing") });
    [this.head, this.body] = this.pane.querySelectorAll("thead, tbody");
    this.head.append(element("tr", {}, ...columns.map((column) => this.#heading(column))));
    this.body.addEventListener("pointerleave", () => source.point(undefined));
    let width;
    const redraw = () => {
      this.draw();
      this.showSelected();
    };
    new ResizeObserver(() => {
      if (width !== (width = this.pane.offsetWidth)) requestAnimationFrame(redraw);
    }).observe(this.pane);
  }

  // The last columns, as far as they do not fit, are folded into a second line of each row.
  draw() {
    const { pane } = this;
    const { scrollTop } = pane;
    const items = new Set(this.source.items());
    for (const item of items) this.#known.set(item.id, item);
    const ordered = [...this.#known.values()].filter((item) => items.has(item));
    this.#fill(ordered, this.columns.length);
    if (pane.scrollWidth > pane.clientWidth) {
      const fitting = [...this.head.rows[0].cells].filter(
        (cell) => cell.offsetLeft + cell.offsetWidth <= pane.clientWidth,
      );
      this.#fill(ordered, Math.max(fitting.length, COLUMNS_NEVER_FOLDED));
    }
    pane.scrollTop = scrollTop;
    this.highlight();
  }

  highlight() {
    for (const [item, rows] of this.#rows) {
      rows[0].setAttribute("aria-selected", this.source.isSelected(item));
      rows[0].classList.toggle("pointed", this.source.isPointed(item));
    }
  }

  showSelected() {
    const [item, rows] = [...this.#rows].find(([one]) => this.source.isSelected(one)) ?? [];
    if (!item) return;
    this.#lastId = item.id;
    for (const row of rows.toReversed()) scrollWithin(this.pane, row, this.head.offsetHeight);
    // In a low window the panel around the table scrolls too.
    for (const row of rows.toReversed()) scrollWithin(byId("minutiae"), row);
  }

  // The item after or before the one that was last selected, even if that is gone.
  next(by) {
    const items = [...this.#known.values()];
    if (by < 0) items.reverse();
    const start = items.findIndex(({ id }) => id === this.#lastId) + 1;
    const round = [...items.slice(start), ...items.slice(0, start)];
    return round.find((item) => this.#rows.has(item) && !item.isFixed);
  }

  // Items without a value come last either way.
  sortBy(column, sense = column === this.sortedBy ? -this.#sense : 1) {
    [this.sortedBy, this.#sense] = [column, sense];
    const sorted = [...this.#known].sort((...pair) => {
      const [a, b] = pair.map(([, item]) => column.value(item));
      if (a === null || b === null) return (a === null) - (b === null);
      return sense * (typeof a === "string" ? WORD_ORDER.compare(a, b) : a - b);
    });
    this.#known = new Map(sorted);
    this.draw();
  }

  #heading(column) {
    const sorter = button(column.help ? { title: column.help } : {}, column.title, () => this.sortBy(column));
    return element("th", { class: column.kind.split(" ")[0], scope: "col" }, sorter);
  }

  #fill(items, count) {
    const order = this.#sense > 0 ? "ascending" : "descending";
    [...this.head.rows[0].cells].forEach((heading, index) => {
      heading.hidden = index >= count;
      heading.setAttribute("aria-sort", this.columns[index] === this.sortedBy ? order : "none");
    });
    this.#rows = new Map(items.map((item) => [item, this.#rowsOf(item, count)]));
    this.body.replaceChildren(...[...this.#rows.values()].flat());
  }

  #rowsOf(item, count) {
    const cells = this.columns
      .slice(0, count)
      .map(({ kind, text, ornament }) => element("td", { class: kind }, ornament?.(item) ?? "", text(item)));
    const folded = inBrief(this.columns.slice(count), item);
    const rows = [element("tr", { "data-id": item.id }, ...cells)];
    if (folded.length)
      rows.push(element("tr", { class: "folded" }, element("td", { colspan: count }, ...folded)));
    for (const row of rows) {
      row.addEventListener("click", ({ target }) => {
        this.source.choose(item, this.columns[cells.indexOf(target.closest("td"))]);
      });
      row.addEventListener("pointerenter", () => this.source.point(item));
    }
    return rows;
  }
}
