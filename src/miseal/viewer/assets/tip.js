// The numbers of the mark that is pointed at.

const TIP_GAP = 42;

function connectTip(marks, viewport, columns) {
  const tip = byId("tip");
  const show = () => {
    const mark = marks.pointed;
    tip.hidden = !mark;
    if (!mark) return;
    const entries = columns
      .slice(1)
      .filter((column) => column.text(mark))
      .flatMap(({ title, kind, text }) => [
        element("dt", {}, title),
        element("dd", { class: kind }, text(mark)),
      ]);
    tip.replaceChildren(
      element("b", {}, `Minutia ${mark.id} `),
      element("span", { class: "outdated" }, "out of date"),
      element("dl", {}, ...entries),
    );
    const { x, y } = viewport.spotOf(mark);
    const { width, height } = viewport.size;
    const inside = (start, room) => `${Math.max(0, Math.min(start, room))}px`;
    tip.style.left = "0"; // At the right edge it would be squeezed before it is measured.
    const fits = x + TIP_GAP + tip.offsetWidth <= width;
    tip.style.left = inside(
      fits ? x + TIP_GAP : x - TIP_GAP - tip.offsetWidth,
      width - tip.offsetWidth,
    );
    tip.style.top = inside(y + TIP_GAP / 2, height - tip.offsetHeight);
  };
  marks.addEventListener("attention", show);
  viewport.addEventListener("change", show);
}
