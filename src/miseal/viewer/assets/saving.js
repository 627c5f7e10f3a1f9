// Saving the marks as CSV, and not losing those that are unsaved.

const SAVED_COLUMNS = ["x", "y", "angle", "type", "quality"];

// A user's own cells come quoted and guarded against formulas; all else is numbers and our words.
function tableText(list, { ownColumns, ownHeader }) {
  const line = (cells, own, source) => [...cells, ...(ownColumns.length ? [own] : []), source];
  const noCells = ownColumns.map(() => "").join(",");
  const rows = list.map((mark) =>
    line(
      SAVED_COLUMNS.map((name) => mark[name]),
      mark.ownCells ?? noCells,
      mark.source,
    ),
  );
  return [line(SAVED_COLUMNS, ownHeader, "source"), ...rows].map((row) => `${row}\n`).join("");
}

function saveMarks(marks, data) {
  const file = new Blob([tableText(marks.list, data)], { type: "text/csv" });
  element("a", { href: URL.createObjectURL(file), download: data.file }).click();
  marks.noteSaved();
  showDialog("saved");
}

function copyCommand() {
  // Where the clipboard is refused, the selection is left for Ctrl+C.
  getSelection().selectAllChildren(byId("command"));
  navigator.clipboard?.writeText(byId("command").textContent).catch(() => {});
}

// A notebook removes a frame without asking it, so the tab also keeps a draft to offer next time.
class Draft {
  constructor(marks, identity) {
    this.marks = marks;
    this.key = `miseal-${identity}`;
    this.earlier = JSON.parse(this.#storage("getItem") ?? "null");
    byId("draft").hidden = !this.earlier;
    marks.addEventListener("edit", () => this.#keep());
    addEventListener("beforeunload", (event) => marks.isUnsaved && event.preventDefault());
  }

  restore() {
    this.marks.replace(this.earlier);
    this.dismiss();
  }

  dismiss() {
    byId("draft").hidden = true;
    this.#keep();
  }

  #keep() {
    if (this.marks.isUnsaved) this.#storage("setItem", JSON.stringify(this.marks.list));
    else this.#storage("removeItem");
  }

  #storage(method, ...values) {
    try {
      return sessionStorage[method](this.key, ...values);
    } catch {
      return null; // Sandboxed frames have no storage.
    }
  }
}
