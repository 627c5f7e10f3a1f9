// The page of one print.

const data = JSON.parse(byId("data").textContent);
const colourOf = (mark) => shadeOf(mark, data.probabilities) ?? NO_PROBABILITY;
const picture = new Picture(data.pictures[0], new Steps(), (mark) => ({ colour: colourOf(mark) }));
const { marks } = picture;

const columns = columnsOf(
  picture,
  data.probabilities.map(({ name }) => resultColumn(name)),
);
columns[0].ornament = (mark) => swatch(colourOf(mark));
connectTip(picture, columns);

const listing = new Listing(columns, {
  items: () => marks.list,
  isSelected: (mark) => mark === marks.selected,
  isPointed: (mark) => mark === marks.pointed,
  choose: (mark) => picture.choose(mark),
  point: (mark) => marks.point(mark),
});

new Editor([picture], listing, {
  commands: data.commands,
  results: "the probabilities are",
  hint: "Scroll to zoom and drag to pan. Drag a mark to move it, or its handle to turn it. Double-click to add one.",
});

followOrder();
