// Orders the cards by one of their numbers, the largest first.

const cards = [...document.querySelectorAll("article")];
document.getElementById("order").addEventListener("change", ({ target: { value } }) => {
  const ordered = [...cards].sort((a, b) => b.dataset[value] - a.dataset[value]);
  document.querySelector("main").append(...ordered);
});
