// Each layer's switch and opacity, and the print's tone.

function connectLayers() {
  for (const row of document.querySelectorAll(".layer")) {
    const [shown, opacity] = row.querySelectorAll("input");
    const { style } = byId(`layer-${shown.dataset.layer}`);
    const apply = () => {
      row.classList.toggle("shown", shown.checked);
      style.display = shown.checked ? "" : "none";
      style.opacity = opacity.value;
    };
    row.addEventListener("input", apply);
    apply();
  }
  for (const box of document.querySelectorAll("[data-tone]")) {
    box.addEventListener("input", () =>
      byId("layer-print").classList.toggle(box.dataset.tone, box.checked),
    );
  }
}

const layerSwitch = (key) => document.querySelector(`[type=checkbox][data-layer=${key}]`);
