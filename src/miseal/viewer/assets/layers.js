// Each layer's switch and opacity, the prints' tone, and the tabs of a narrow window.
// One switch serves that layer in every picture.

const layerInputs = (key) => all(`input[data-layer=${key}]`);

function marksAreShown() {
  const [shown, opacity] = layerInputs("minutiae");
  return shown.checked && opacity.value > 0;
}

function showMarks() {
  if (marksAreShown()) return;
  const [shown, opacity] = layerInputs("minutiae");
  shown.checked = true;
  if (opacity.value === "0") opacity.value = 1;
  shown.dispatchEvent(new Event("input", { bubbles: true }));
}

function connectLayers() {
  for (const row of all(".layer")) {
    const [shown, opacity] = row.querySelectorAll("input");
    const apply = () => {
      row.classList.toggle("shown", shown.checked);
      for (const { style } of all(`[data-shows=${shown.dataset.layer}]`)) {
        style.display = shown.checked ? "" : "none";
        style.opacity = opacity.value;
      }
    };
    row.addEventListener("input", apply);
    shown.addEventListener("change", () => shown.checked && scrollWithin(byId("layers"), row));
    apply();
  }
  for (const box of all("[data-tone]")) {
    box.addEventListener("input", () => byId("stage").classList.toggle(box.dataset.tone, box.checked));
  }
  for (const tab of all("[data-tab]")) {
    tab.addEventListener("click", () => {
      document.body.dataset.panel = tab.dataset.tab;
      for (const each of all("[data-tab]")) each.setAttribute("aria-selected", each === tab);
    });
  }
}
