// The table of a comparison: an entry for each pair, each minutia without a partner, and each
// other term of the score. An entry has the ids of its marks, one for each picture.

const NO_PARTNER = "no partner"; // The first column says that.

const signed = (value) => (value < 0 ? "−" : "+") + Math.abs(value).toFixed(2);

// As viewer/comparison.py sorts them, or "" for a mark that was not weighed as it now is.
const kindOf = (mark) => mark.kind ?? "";

function contributionColumn(valueOf = (item) => item.contribution) {
  const column = resultColumn("contribution");
  const text = (item) => (valueOf(item) ? signed(valueOf(item)) : "");
  return { ...column, text };
}

class Contributions {
  #entries = [];

  // `expected` shows where a missing partner would be, if the prints are aligned.
  constructor(pictures, terms, colourOf, expected) {
    Object.assign(this, { pictures, colourOf, expected });
    pictures.forEach(({ marks }, side) => marks.original.forEach((mark) => this.#enter(mark, side)));
    this.#entries.push(...terms.map((term, index) => ({ ...term, id: `${term.title}-${index}`, ids: [], isFixed: true })));
    // Pairs by their numbers, then what counts most, the other terms, and what does not count.
    const weight = ({ contribution }) => Math.abs(contribution ?? 0);
    const rank = (entry) => (entry.isFixed ? Number.MIN_VALUE : weight(entry));
    this.#entries.sort((a, b) => (a.pair ?? 1e9) - (b.pair ?? 1e9) || rank(b) - rank(a));
    this.longest = Math.max(0.01, ...this.#entries.filter((one) => !one.isFixed).map(weight));
    for (const { marks } of pictures) marks.addEventListener("attention", () => this.#light());
  }

  get columns() {
    const sides = this.pictures.map(({ data }, side) => ({
      ...numberColumn(data.key, 0, (entry) => this.#marksOf(entry)[side]?.id ?? null),
      help: `The minutia's number on the ${data.key}, as in the pictures and in pairs.csv`,
      side,
    }));
    const pair = numberColumn("pair", 0, undefined, "text");
    return [
      {
        ...pair,
        help: "Pairs are numbered from the strongest",
        text: (entry) => entry.title ?? (entry.pair ? `P${entry.pair}` : entry.contribution ? "none" : ""),
        ornament: (entry) => (entry.isFixed ? "" : swatch(this.#colourOf(entry))),
      },
      {
        ...contributionColumn(),
        help: "What this row adds to the score: above 0 favours a match, below 0 counts against",
        ornament: (entry) => this.#bar(entry),
      },
      ...sides,
      { ...resultColumn("p_chance"), help: "The probability that another finger has such a minutia by chance" },
      textColumn("note", (entry) => this.#noteOn(entry)),
    ];
  }

  ofPair(number) {
    return this.#entries.find(({ pair }) => pair === number).contribution;
  }

  items() {
    this.pictures.forEach(({ marks }, side) => {
      const entered = new Set(this.#entries.map(({ ids }) => ids[side]));
      for (const mark of marks.list) if (!entered.has(mark.id)) this.#enter(mark, side);
    });
    return this.#entries.filter((entry) => entry.isFixed || this.#marksOf(entry).some(Boolean));
  }

  isSelected(entry) {
    return this.#holds(entry, "selected");
  }

  isPointed(entry) {
    return this.#holds(entry, "pointed");
  }

  // The mark in the column that was clicked, or else the one on the side that is being worked on.
  choose(entry, column) {
    const marks = this.#marksOf(entry);
    const working = this.pictures.findIndex((picture) => picture.marks.selected);
    const side = [column?.side, working, 0, 1].find((one) => marks[one]);
    if (side === undefined) return;
    if (marks[1 - side]) this.pictures[1 - side].viewport.reveal(marks[1 - side]);
    this.pictures[side].choose(marks[side]);
    this.expected?.reveal(side);
  }

  point(entry) {
    const marks = entry ? this.#marksOf(entry) : [];
    const side = marks.findIndex(Boolean);
    this.pictures.forEach((picture, each) => picture.marks.point(each === side ? marks[side] : undefined));
  }

  #enter(mark, side) {
    const { pair = null, contribution = null, p_chance = null } = mark;
    let entry = pair && this.#entries.find((one) => one.pair === pair);
    if (!entry) {
      const id = pair ? `pair-${pair}` : `${this.pictures[side].data.key}-${mark.id}`;
      this.#entries.push((entry = { id, pair, ids: [], contribution: null, p_chance: null }));
    }
    entry.ids[side] = mark.id;
    entry.p_chance ??= p_chance;
    if (contribution !== null) entry.contribution += contribution;
  }

  #marksOf({ ids }) {
    return this.pictures.map(({ marks }, side) => marks.withId(ids[side]));
  }

  #holds({ ids }, state) {
    return this.pictures.some(({ marks }, side) => marks[state] && marks[state].id === ids[side]);
  }

  #colourOf(entry) {
    return this.colourOf(this.#marksOf(entry).find(Boolean));
  }

  #noteOn(entry) {
    const notes = this.#marksOf(entry).map((mark, side) => {
      const picture = this.pictures[side];
      if (!mark) return entry.ids[side] ? `deleted in the ${picture.data.key}` : "";
      return picture.noteOn(mark) || (mark.changed ? `${mark.source} in the ${picture.data.key}` : "");
    });
    return [...new Set([entry.note, ...notes])].filter((note) => note && note !== NO_PARTNER).join("; ");
  }

  #bar({ contribution }) {
    if (!contribution) return "";
    const share = clamp(contribution / this.longest, -1, 1);
    const style = `--from: ${50 + 50 * Math.min(share, 0)}%; --width: ${50 * Math.abs(share)}%`;
    return element("span", { class: `bar ${share < 0 ? "against" : "for"}`, style });
  }

  #light() {
    const lit = this.#entries.filter((entry) => this.isSelected(entry) || this.isPointed(entry));
    this.pictures.forEach(({ symbols }, side) => {
      symbols.light(lit.filter(({ pair }) => pair).map((entry) => this.#marksOf(entry)[side]));
    });
  }
}
