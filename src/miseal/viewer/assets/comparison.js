// The page of a comparison.

const data = JSON.parse(byId("data").textContent);
const LEAST_COST_SHOWN = 0.005;

function colourOf(mark) {
  return shadeOf(mark, data.probabilities) ?? data.colours[kindOf(mark)] ?? NO_PROBABILITY;
}

// A pair shows its number, and a minutia without a partner what it adds to the score.
function styleOf(mark) {
  const cost = Math.abs(mark.contribution) >= LEAST_COST_SHOWN ? signed(mark.contribution) : "";
  return { colour: colourOf(mark), kind: kindOf(mark), label: String(mark.pair ?? cost) };
}

const steps = new Steps();
const pictures = data.pictures.map((one) => new Picture(one, steps, styleOf));
const results = [resultColumn("pair", 0), contributionColumn(), resultColumn("p_chance")];
for (const picture of pictures) connectTip(picture, columnsOf(picture, results));

const contributions = new Contributions(pictures, data.terms, colourOf);
const link = data.alignment && new Link(...pictures, new Affine(...data.alignment));

new Editor(pictures, new Listing(contributions.columns, contributions), {
  commands: data.commands,
  results: "the ratio and its pairs are",
  hint: "Scroll to zoom and drag to pan. Drag a mark to move it, and double-click to add one.",
  actions: link?.actions,
});
