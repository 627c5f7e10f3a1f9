// The keys, each of which names an action of editor.js. dialogs.html lists them for the user.

const KEYS = {
  a: ["add"],
  r: ["reverse"],
  t: ["retype"],
  q: ["turn", 1],
  e: ["turn", -1],
  n: ["step", 1],
  p: ["step", -1],
  h: ["hide"],
  delete: ["remove"],
  backspace: ["remove"],
  escape: ["release"],
  arrowleft: ["nudge", -1, 0],
  arrowright: ["nudge", 1, 0],
  arrowup: ["nudge", 0, -1],
  arrowdown: ["nudge", 0, 1],
  "+": ["zoomIn"],
  "=": ["zoomIn"],
  "-": ["zoomOut"],
  0: ["fit"],
  "?": ["help"],
  c: ["command"],
  m: ["match"],
  o: ["overlay"],
  l: ["link"],
};

function connectKeyboard(perform) {
  // The arrows belong to a slider or an option only if the user came to it by keyboard.
  let cameByPointer = false;
  addEventListener("pointerdown", () => (cameByPointer = true), { capture: true });
  addEventListener("keydown", (event) => {
    if (event.key === "Tab") cameByPointer = false;
    const key = event.key.toLowerCase();
    const takesArrows = ["range", "radio"].includes(event.target.type) && !cameByPointer;
    const isForAnInput = takesArrows && key.startsWith("arrow");
    if (event.altKey || isForAnInput || document.querySelector("dialog[open]")) return;
    const withControl = { z: [event.shiftKey ? "redo" : "undo"], y: ["redo"], s: ["save"] };
    const [action, ...values] = (event.ctrlKey || event.metaKey ? withControl : KEYS)[key] ?? [];
    if (!action) return;
    event.preventDefault();
    perform(action, ...values, { fine: event.shiftKey, repeated: event.repeat });
  });
}
