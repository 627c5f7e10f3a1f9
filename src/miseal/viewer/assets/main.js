// Puts the parts together, and says what each button and key does.

const ZOOM_STEP = 1.5;
const PAN_STEP = 40;
const NO_PROBABILITY = "#ffffff";

const data = JSON.parse(byId("data").textContent);
const marks = new Marks(data.marks);
const viewport = new Viewport(byId("picture"), data.extent, data.pixelsAMillimetre);
const directionAt = ridgeDirections(data.directions);
const columns = columnsOf(data);
const symbols = new Symbols(marks, viewport, colourOf);
const listing = new Listing(marks, columns, colourOf, choose);
const pointer = new Pointer(marks, viewport, symbols, addAt);
const draft = new Draft(marks, data.identity);
let colouring;
let keyPress;

function colourOf(mark) {
  const probability = mark[colouring?.name] ?? null;
  if (probability === null) return NO_PROBABILITY;
  const { colours, low, high } = colouring;
  const share = Math.min(Math.max((probability - low) / (high - low), 0), 1);
  return colours[Math.round(share * (colours.length - 1))];
}

function recolour() {
  const chosen = document.querySelector("[name=colouring]:checked")?.value;
  colouring = data.probabilities.find(({ name }) => name === chosen);
  for (const { name } of data.probabilities) byId(`about-${name}`).hidden = name !== chosen;
  symbols.draw();
  listing.draw();
}

function choose(mark) {
  marks.select(mark);
  viewport.reveal(mark);
}

function addAt(spot) {
  const place = viewport.placeOf(spot);
  if (distance(place, viewport.within(place)) > 1) return;
  if (!layerSwitch("minutiae").checked) layerSwitch("minutiae").click();
  marks.add(viewport.within(place), directionAt(place));
}

// A key that is held down makes one step to undo.
function changeByKey(changes, { repeated }) {
  if (!repeated) keyPress = Symbol("key");
  marks.change(changes, keyPress);
}

// A mark without a direction first takes that of the ridges.
function turned(by) {
  const { selected } = marks;
  return { angle: selected.angle === null ? (directionAt(selected) ?? 0) : selected.angle + by };
}

const ACTIONS = {
  add: ({ repeated }) => repeated || addAt(pointer.spot ?? viewport.middle),
  adding: () => (pointer.isAdding = !pointer.isAdding),
  reverse: () => marks.change(turned(TURN / 2)),
  turn: (sense, how) => changeByKey(turned((sense * (how.fine ? 1 : 5) * TURN) / 360), how),
  retype: () => marks.retype(),
  remove: () => marks.remove(),
  nudge(right, down, how) {
    const { selected } = marks;
    if (!selected) return viewport.panBy(-right * PAN_STEP, -down * PAN_STEP);
    const step = how.fine ? 0.1 : 1;
    changeByKey(
      viewport.within({ x: selected.x + right * step, y: selected.y + down * step }),
      how,
    );
    viewport.reveal(marks.selected);
  },
  step(by) {
    const { sorted } = listing;
    const from = marks.selected ? sorted.indexOf(marks.selected) : by > 0 ? -1 : 0;
    const mark = sorted.at((from + by) % sorted.length);
    if (!mark) return;
    choose(mark);
    marks.point(mark);
  },
  release() {
    marks.select(undefined);
    marks.point(undefined);
    pointer.isAdding = false;
  },
  undo: () => marks.undo(),
  redo: () => marks.redo(),
  hide: () => layerSwitch("minutiae").click(),
  zoomIn: () => viewport.zoomBy(ZOOM_STEP, zoomCentre()),
  zoomOut: () => viewport.zoomBy(1 / ZOOM_STEP, zoomCentre()),
  fit: () => viewport.fit(),
  help: () => showDialog("help"),
  save: () => saveMarks(marks, data),
  copy: copyCommand,
  restore: () => draft.restore(),
  discard: () => draft.dismiss(),
};

function zoomCentre() {
  return marks.selected ? viewport.spotOf(marks.selected) : viewport.middle;
}

function isPossible(action) {
  if (["reverse", "turn", "retype", "remove"].includes(action)) return Boolean(marks.selected);
  return { undo: marks.canUndo, redo: marks.canRedo }[action] ?? true;
}

function perform(action, ...values) {
  if (isPossible(action)) ACTIONS[action](...values);
}

function statusText() {
  if (marks.isUnsaved) {
    if (!marks.isEdited)
      return "The marks are as they were, but the file that you saved has edits.";
    return "Unsaved edits: the probabilities are out of date. Save the marks to renew them.";
  }
  if (marks.isEdited)
    return `Saved as ${data.file}. The probabilities are out of date until you run the command.`;
  return "Scroll to zoom and drag to pan. Drag a mark to move it, or its handle to turn it. Double-click to add one.";
}

function showState() {
  document.body.classList.toggle("edited", marks.isEdited);
  byId("count").textContent = marks.list.length;
  if (byId("status").textContent !== statusText()) byId("status").textContent = statusText();
  for (const button of document.querySelectorAll("[data-action]")) {
    button.disabled = !isPossible(button.dataset.action);
  }
}

for (const button of document.querySelectorAll("[data-action]")) {
  button.addEventListener("click", () => perform(button.dataset.action));
}
byId("colouring").addEventListener("change", recolour);
marks.addEventListener("attention", showState);
connectLayers();
connectTip(marks, viewport, columns);
connectKeyboard(perform);
recolour();
showState();
