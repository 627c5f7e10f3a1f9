// Saving the marks as CSV, and the command that reads them.

const SAVED_COLUMNS = ["x", "y", "angle", "type", "quality"];

// A user's own text comes quoted and guarded against formulas; all else is numbers and our words.
function tableText({ marks, data }) {
  const line = (cells, own, ours) => [...cells, ...(data.ownColumns.length ? [own] : []), ...ours];
  const noCells = data.ownColumns.map(() => "").join(",");
  const history = data.histories[marks.isEdited ? 1 : 0];
  const rows = marks.list.map((mark) =>
    line(
      SAVED_COLUMNS.map((name) => mark[name]),
      mark.ownCells ?? noCells,
      [mark.source, mark.id, history, data.whoseCell],
    ),
  );
  const header = line(SAVED_COLUMNS, data.ownHeader, data.ourColumns);
  return [header, ...rows].map((row) => `${row}\n`).join("");
}

function download(picture) {
  const file = new Blob([tableText(picture)], { type: "text/csv" });
  element("a", { href: URL.createObjectURL(file), download: picture.data.file }).click();
  picture.downloaded = picture.marks.list;
}

// `commands` has one for each set of pictures, under their joined keys.
function showCommand(pictures, commands, afterDownload) {
  const { advice, line } = commands[pictures.map(({ data }) => data.key).join(" ")];
  const list = () => {
    const items = pictures.map((picture) => {
      const isSent = picture.downloaded === picture.marks.list;
      const again = button({}, isSent ? "Download again" : "Download", () => {
        download(picture);
        afterDownload();
        list();
      });
      const state = isSent ? " Look for it among your downloads. " : " Not downloaded yet. ";
      return element("li", {}, element("b", {}, picture.data.file), element("span", {}, state), again);
    });
    byId("files").replaceChildren(...items);
  };
  list();
  byId("advice").textContent = advice;
  byId("command").textContent = line;
  showDialog("saved");
}

function copyCommand() {
  // Where the clipboard is refused, the selection is left for Ctrl+C.
  getSelection().selectAllChildren(byId("command"));
  navigator.clipboard?.writeText(byId("command").textContent).catch(() => {});
}
