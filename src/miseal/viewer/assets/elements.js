// Making elements. Strings become text nodes, so a user's text is never read as HTML.

const byId = (id) => document.getElementById(id);
const all = (selector) => [...document.querySelectorAll(selector)];

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function element(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function shape(tag, attributes = {}, ...children) {
  const { namespaceURI } = document.querySelector("svg");
  return filled(document.createElementNS(namespaceURI, tag), attributes, children);
}

function button(attributes, label, onClick) {
  const node = element("button", { type: "button", ...attributes }, label);
  node.addEventListener("click", onClick);
  return node;
}

// The buttons that stay pressed.
const toggleFor = (action) => document.querySelector(`[data-action=${action}]`);
const isOn = (action) => toggleFor(action).getAttribute("aria-pressed") === "true";

function turnOn(action, value = !isOn(action)) {
  toggleFor(action).setAttribute("aria-pressed", value);
  document.body.classList.toggle(action, value);
}

// Not `autofocus`: the browser also weighs that at its first paint, and logs a complaint if a
// quick click came before.
function showDialog(id) {
  byId(id).showModal();
  byId(id).querySelector("[data-first-focus]").focus();
}

// Not scrollIntoView, which would also scroll the page, or a notebook around it.
function scrollWithin(pane, node, covered = 0) {
  const [{ top }, box] = [pane, node].map((one) => one.getBoundingClientRect());
  const above = top + covered - box.top;
  const below = box.bottom - (top + pane.clientHeight);
  pane.scrollTop += above > 0 ? -above : clamp(below, 0, -above);
}
