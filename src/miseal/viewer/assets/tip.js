// The numbers of the mark that is pointed at.

const TIP_GAP = 42;
const NARROW_PICTURE = 300;

function connectTip({ part, marks, viewport, pointer }, columns) {
  const tip = part("tip");
  const show = () => {
    const mark = marks.pointed;
    // In a narrow picture it would hide the print from someone who steps through the table.
    const isInTheWay = !pointer.spot && viewport.size.width < NARROW_PICTURE;
    tip.hidden = !mark || !viewport.shows(mark) || isInTheWay;
    if (tip.hidden) return;
    const isResult = ({ kind }) => kind.includes("result");
    const others = columns.slice(1).filter((column) => !isResult(column));
    tip.replaceChildren(
      element("b", {}, `Minutia ${mark.id} `),
      element("span", { class: "outdated" }, "out of date"),
      element("p", {}, ...inBrief(columns.filter(isResult), mark)),
      element("p", {}, ...inBrief(others, mark)),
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
    const isBelow = y + TIP_GAP / 2 + tip.offsetHeight <= height || y < height / 2;
    tip.style.top = inside(
      isBelow ? y + TIP_GAP / 2 : y - TIP_GAP / 2 - tip.offsetHeight,
      height - tip.offsetHeight,
    );
  };
  marks.addEventListener("attention", show);
  viewport.addEventListener("change", show);
}
