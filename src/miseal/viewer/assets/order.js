// Previous and Next in the order that was chosen on a cohort's index.
// A page knows only its place in that order, so the index finds the neighbour and passes us on.

function followOrder() {
  const asked = new URLSearchParams(location.hash.slice(1));
  const [order, at, count] = [asked.get("order"), Number(asked.get("at")), Number(asked.get("of"))];
  const index = byId("index");
  if (!order || !at || !index) return;
  const address = (more) => `${index.href.split("#")[0]}#${new URLSearchParams({ order, ...more })}`;
  index.href = address();
  for (const [id, open] of Object.entries({ previous: at - 1, next: at + 1 })) {
    if (open >= 1 && open <= count) byId(id).href = address({ open });
    else byId(id).removeAttribute("href");
  }
}
