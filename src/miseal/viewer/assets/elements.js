// Making elements. Strings become text nodes, so a user's text is never read as HTML.

const byId = (id) => document.getElementById(id);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function element(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function shape(tag, attributes = {}, ...children) {
  return filled(document.createElementNS(byId("picture").namespaceURI, tag), attributes, children);
}

// Not `autofocus`: the browser also weighs that at its first paint, and logs a complaint if a
// quick click came before.
function showDialog(id) {
  byId(id).showModal();
  byId(id).querySelector("[data-first-focus]").focus();
}
