// The sortable table of minutiae.

// Each column has a `title`, the `value` to sort by (null if there is none) and its `text`.
function columnsOf({ probabilities, ownColumns }) {
  const number = (title, decimals, value = (mark) => mark[title] ?? null) => ({
    title,
    value,
    kind: "number",
    text: (mark) => value(mark)?.toFixed(decimals) ?? "",
  });
  const text = (title, value = (mark) => mark[title]) => ({
    title,
    value: (mark) => value(mark) || null,
    kind: "text",
    text: (mark) => value(mark) ?? "",
  });
  return [
    number("#", 0, (mark) => mark.id),
    ...probabilities.map(({ name }) => ({ ...number(name, 2), kind: "number result" })),
    number("x", 1),
    number("y", 1),
    number("angle°", 0, (mark) => (mark.angle === null ? null : degrees(mark.angle))),
    text("type"),
    number("quality", 2),
    text("source"),
    ...ownColumns.map((name, index) => text(name, (mark) => mark.own[index])),
    text("note"),
  ];
}

const WORD_ORDER = new Intl.Collator(undefined, { numeric: true });

class Listing {
  #rows = new Map();
  #sense = 1;

  constructor(marks, columns, colourOf, choose) {
    Object.assign(this, { marks, columns, colourOf, choose, sortedBy: columns[0] });
    [this.head, this.body] = byId("listing").querySelectorAll("thead, tbody");
    this.head.append(element("tr", {}, ...columns.map((column) => this.#heading(column))));
    this.body.addEventListener("pointerleave", () => marks.point(undefined));
    marks.addEventListener("edit", () => this.draw());
    marks.addEventListener("attention", () => this.#highlight());
    marks.addEventListener("select", () => this.#scrollToSelected());
  }

  // Marks without a value come last either way.
  get sorted() {
    return [...this.marks.list].sort((...pair) => {
      const [a, b] = pair.map(this.sortedBy.value);
      if (a === null || b === null) return (a === null) - (b === null);
      return this.#sense * (typeof a === "string" ? WORD_ORDER.compare(a, b) : a - b);
    });
  }

  draw() {
    this.#rows = new Map(this.sorted.map((mark) => [mark, this.#row(mark)]));
    this.body.replaceChildren(...this.#rows.values());
    const order = this.#sense > 0 ? "ascending" : "descending";
    this.head.querySelectorAll("th").forEach((heading, index) => {
      heading.setAttribute("aria-sort", this.columns[index] === this.sortedBy ? order : "none");
    });
    this.#highlight();
  }

  #heading(column) {
    const button = element("button", {}, column.title);
    button.addEventListener("click", () => {
      this.#sense = column === this.sortedBy ? -this.#sense : 1;
      this.sortedBy = column;
      this.draw();
    });
    return element("th", { class: column.kind.split(" ")[0], scope: "col" }, button);
  }

  #row(mark) {
    const cells = this.columns.map(({ kind, text }) => element("td", { class: kind }, text(mark)));
    const swatch = element("span", {
      class: "swatch",
      style: `background: ${this.colourOf(mark)}`,
    });
    cells[0].prepend(swatch);
    cells[0].className = "text";
    const row = element("tr", { "data-id": mark.id }, ...cells);
    row.addEventListener("click", () => this.choose(mark));
    row.addEventListener("pointerenter", () => this.marks.point(mark));
    return row;
  }

  #highlight() {
    const { selected, pointed } = this.marks;
    for (const [mark, row] of this.#rows) {
      row.setAttribute("aria-selected", mark === selected);
      row.classList.toggle("pointed", mark === pointed);
    }
  }

  // Not scrollIntoView, which in a narrow window would take the picture out of sight.
  #scrollToSelected() {
    const row = this.#rows.get(this.marks.selected)?.getBoundingClientRect();
    if (!row) return;
    const pane = byId("listing");
    const { top } = pane.getBoundingClientRect();
    const above = top + this.head.offsetHeight - row.top;
    const below = row.bottom - (top + pane.clientHeight);
    pane.scrollTop += Math.max(below, 0) - Math.max(above, 0);
  }
}
