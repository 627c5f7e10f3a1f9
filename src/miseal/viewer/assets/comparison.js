// The page of a comparison.

const data = JSON.parse(byId("data").textContent);
const LEAST_COST_SHOWN = 0.005;

function colourOf(mark) {
  return shadeOf(mark, data.probabilities) ?? data.colours[kindOf(mark)] ?? NO_PROBABILITY;
}

// Both minutiae of a pair show what the pair adds.
const contributionOf = (mark) => (mark.pair ? contributions.ofPair(mark.pair) : mark.contribution);

// A bare number is always the minutia's own. A pair's has a P, and a contribution a sign.
function styleOf(mark) {
  const total = contributionOf(mark);
  const labels = {
    number: String(mark.id),
    pair: mark.pair ? `P${mark.pair}` : "",
    contribution: Math.abs(total) >= LEAST_COST_SHOWN ? signed(total) : "",
  };
  const label = labels[document.querySelector("[name=labelling]:checked").value];
  return { colour: colourOf(mark), kind: kindOf(mark), label };
}

function describeSelected() {
  const side = pictures.findIndex(({ marks }) => marks.selected);
  if (side < 0 || !link) return "";
  const [own, other] = [pictures[side], pictures[1 - side]];
  const mark = own.marks.selected;
  const name = `The ${own.data.key}'s minutia ${mark.id}`;
  const partner = mark.pair && other.marks.original.find(({ pair }) => pair === mark.pair);
  if (partner) return `${name} is paired with the ${other.data.key}'s minutia ${partner.id}.`;
  const why = kindOf(mark) === "lone" ? data.whyInFavour : "";
  return `${name} has no partner. The dashed ring on the ${other.data.key} is where one would be. ${why}`;
}

const steps = new Steps();
const pictures = data.pictures.map((one) => new Picture(one, steps, styleOf));
const pairColumn = { ...resultColumn("pair"), text: ({ pair }) => (pair ? `P${pair}` : "") };
const results = [pairColumn, contributionColumn(contributionOf), resultColumn("p_chance")];
for (const picture of pictures) connectTip(picture, columnsOf(picture, results));

const alignment = data.alignment && new Affine(...data.alignment);
const warps = alignment && [alignment, alignment.inverse].map((map, side) => new Warp(map, data.stretches[side]));
const link = warps && new Link(...pictures, warps);
const contributions = new Contributions(pictures, data.terms, colourOf, warps && new Expected(pictures, warps));

// In a small window these would leave no room for the table.
const isSmall = matchMedia("(max-width: 959px), (max-height: 719px)").matches;
if (isSmall) byId("sum").open = false;
byId("more")?.addEventListener("click", ({ target }) => {
  target.textContent = document.body.classList.toggle("in-full") ? "Less" : "More";
});

new Editor(pictures, new Listing(contributions.columns, contributions), {
  commands: data.commands,
  alwaysSaved: data.alwaysSaved,
  results: "the ratio and its pairs are",
  hint: "Scroll to zoom and drag to pan. Click a minutia to see its partner. Drag it to move it, and double-click to add one.",
  describeSelected,
  actions: link?.actions,
});
