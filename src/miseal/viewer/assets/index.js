// Orders the cards, and leads from a print's page to its neighbours in that order.
// The order travels in the address, since browsers may keep each file's storage apart: see order.js.

const cards = [...document.querySelectorAll("article")];
const chooser = document.getElementById("order");

// The largest number first. Gives the cards' links in that order.
function arrange(order) {
  const ordered = [...cards].sort((a, b) => b.dataset[order] - a.dataset[order]);
  document.querySelector("main").append(...ordered);
  chooser.value = order;
  const isUsual = chooser.selectedIndex === 0;
  history.replaceState(null, "", isUsual ? "#" : `#${new URLSearchParams({ order })}`);
  return ordered.map((card, index) => {
    const link = card.querySelector("a");
    link.hash = isUsual ? "" : new URLSearchParams({ order, at: index + 1, of: cards.length });
    return link;
  });
}

function followAddress() {
  const asked = new URLSearchParams(location.hash.slice(1));
  if (![...chooser.options].some(({ value }) => value === asked.get("order"))) return;
  const link = arrange(asked.get("order"))[asked.get("open") - 1];
  if (link) location.replace(link.href);
}

chooser.addEventListener("change", () => arrange(chooser.value));
addEventListener("pageshow", followAddress);
