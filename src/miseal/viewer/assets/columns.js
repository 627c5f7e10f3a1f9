// What tables and tips say of a mark, and its colour.
// A column has a `title`, the `value` to sort by (null if there is none), its `text`, and perhaps
// an `ornament` to put before that and a line of `help`.

const NO_PROBABILITY = "#ffffff";

function numberColumn(title, decimals, value = (item) => item[title] ?? null, kind = "number") {
  return { title, value, kind, text: (item) => value(item)?.toFixed(decimals) ?? "" };
}

function textColumn(title, value = (item) => item[title]) {
  const text = (item) => value(item) ?? "";
  return { title, value: (item) => value(item) || null, kind: "text", text };
}

const resultColumn = (title, decimals = 2) => numberColumn(title, decimals, undefined, "number result");
const swatch = (colour) => element("span", { class: "swatch", style: `background: ${colour}` });

// What these columns say of an item, as running text.
function inBrief(columns, item) {
  return columns
    .filter(({ text }) => text(item))
    .map(({ title, kind, text }) => element("span", { class: kind, "data-title": title }, text(item)));
}

function columnsOf(picture, results) {
  return [
    numberColumn("#", 0, (mark) => mark.id, "text"),
    ...results,
    numberColumn("x", 1),
    numberColumn("y", 1),
    numberColumn("angle°", 0, (mark) => (mark.angle === null ? null : degrees(mark.angle))),
    textColumn("type"),
    numberColumn("quality", 2),
    textColumn("source"),
    ...picture.data.ownColumns.map((name, index) => textColumn(name, (mark) => mark.own[index])),
    textColumn("note", (mark) => picture.noteOn(mark)),
  ];
}

// By the probability that the user has chosen; undefined if the choice is none of these.
function shadeOf(mark, probabilities) {
  const chosen = document.querySelector("[name=colouring]:checked")?.value;
  const colouring = probabilities.find(({ name }) => name === chosen);
  if (!colouring) return undefined;
  const { name, colours, low, high } = colouring;
  if ((mark[name] ?? null) === null) return NO_PROBABILITY;
  return colours[Math.round(clamp((mark[name] - low) / (high - low), 0, 1) * (colours.length - 1))];
}
