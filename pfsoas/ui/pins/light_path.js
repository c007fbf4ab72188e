// Lights up some orders in the Gantt chart: it dims all other bars, joins each order's own, and marks its due time.
// This happens in the browser, so that it is instant and the zoom stays. `drag_bars.js` calls it.

const DIMMED = 0.22;
const ON_TIME = "#7B4FC0", LATE = "#D22B2E", LIT = "#E8710A";
const TAG_HEIGHT = 20, MOST_TAGS = 8;
const TOOLBAR = 90; // the pixels of the plot's width that Plotly's buttons cover

function dimOthers(chart, lit) {
  for (const group of chart.querySelectorAll(".barlayer .trace, .scatterlayer .trace")) {
    const { customdata, hoverinfo, meta, yaxis } = group.__data__[0].trace;
    const isWork = yaxis === "y" && (hoverinfo !== "skip" || meta === "blocks"); // as against the backdrop and the power
    group.style.filter = lit.length && isWork && !customdata ? `opacity(${DIMMED})` : "";
    if (!customdata) continue;
    for (const point of group.querySelectorAll(".point")) {
      const isDimmed = lit.length && !lit.includes(customdata[point.__data__.i][0]);
      point.style.opacity = isDimmed ? DIMMED : 1;
    }
  }
}

// Gives the bars' boxes.
function drawPath(layer, bars, scale, isFilled) {
  return bars.map(([, , , start, end, row], place) => {
    const x = scale.x(start), y = scale.y(row - HALF_A_BAR);
    const width = Math.max(1, scale.x(end) - x), height = scale.y(row + HALF_A_BAR) - y;
    const look = { class: "lit-bar", fill: isFilled ? LIT : "none", stroke: LIT, "stroke-width": 2 };
    svgElement(layer, "rect", { x, y, width, height, ...look });
    if (place) {
      const [, , , , endBefore, rowBefore] = bars[place - 1];
      const ends = { x1: scale.x(endBefore), y1: scale.y(rowBefore), x2: x, y2: scale.y(row) };
      svgElement(layer, "line", { ...ends, stroke: LIT, "stroke-width": 1.5 });
    }
    return { left: x, right: x + width, top: y, bottom: y + height };
  });
}

// The tag of a due time outside the chart points to it from the edge. Tags avoid the boxes in `taken`.
function drawDue(layer, date, scale, [top, bottom], taken) {
  const x = scale.x(date.due), colour = date.isLate ? LATE : ON_TIME;
  const look = { stroke: colour, "stroke-width": 2, "stroke-dasharray": "5 3" };
  layer.prepend(svgElement(layer, "line", { x1: x, x2: x, y1: top, y2: bottom, ...look })); // below all tags
  const text = x > scale.right ? `${date.text} →` : x < scale.left ? `← ${date.text}` : date.text;
  const tag = svgElement(layer, "g", { class: "due-tag" }), box = svgElement(tag, "rect", { rx: 3, fill: colour });
  const words = svgElement(tag, "text", { x: 6, y: 14, fill: "white", "font-size": 12 });
  words.textContent = text;
  const width = words.getComputedTextLength() + 12;
  const sides = [x, x - width].map((side) => Math.max(scale.left, Math.min(side, scale.right - width)));
  if (x + width > scale.right) sides.reverse();
  const tops = Array.from({ length: (bottom - top - TAG_HEIGHT) / 2 }, (_, step) => top + 2 * step);
  const places = sides.flatMap((side) => tops.map((y) => [side, y]));
  const isFree = ([left, y]) =>
    taken.every((it) => it.right <= left || it.left >= left + width || it.bottom <= y || it.top >= y + TAG_HEIGHT);
  const [left, y] = places.find(isFree) ?? [sides[0], top];
  taken.push({ left, right: left + width, top: y, bottom: y + TAG_HEIGHT + 2 });
  box.setAttribute("width", width);
  box.setAttribute("height", TAG_HEIGHT);
  tag.setAttribute("transform", `translate(${left} ${y})`);
}

// It stands right of the legend, if there is room.
function drawHint(layer, text, chart, scale) {
  const look = { "text-anchor": "end", "font-size": 12, fill: chart._fullLayout.font.color };
  const hint = svgElement(layer, "text", { x: scale.right - TOOLBAR, y: 18, ...look });
  hint.textContent = text;
  if (chart.querySelector(".legend")?.getBoundingClientRect().right > hint.getBoundingClientRect().left) hint.remove();
}

function lightPaths(chart, data, lit) {
  chart.querySelector(".lit-paths")?.remove();
  dimOthers(chart, lit);
  const scale = scaleOf(chart, data), { yaxis, font } = chart._fullLayout;
  const all = svgElement(chart.querySelector(".infolayer"), "g", { class: "lit-paths", "pointer-events": "none" });
  all.style.fontFamily = font.family;
  if (data.bars.length) drawHint(all, lit.length === 1 ? data.hints.lit : data.hints.plain, chart, scale);
  const frame = { x: scale.left, y: yaxis._offset, width: scale.right - scale.left, height: yaxis._length };
  const layer = svgElement(all, "svg", { ...frame, viewBox: Object.values(frame).join(" ") }); // It cuts off the rest.
  const isCrowded = chart.data.some((trace) => trace.meta === "blocks");
  const paths = lit.map((order) => [order, data.bars.filter((bar) => bar[1] === order)]);
  const taken = paths.flatMap(([, bars]) => drawPath(layer, bars, scale, isCrowded));
  // Of many orders, those in view come first. In a long list of orders, a tag stays near its row.
  paths.sort(([, one], [, other]) => !one.length - !other.length);
  for (const [order, [bar]] of paths.slice(0, MOST_TAGS)) {
    const top = data.byOrder && bar ? Math.max(frame.y, scale.y(bar[5]) - 2 * TAG_HEIGHT) : frame.y;
    drawDue(layer, data.dates[order], scale, [top, frame.y + frame.height], taken);
  }
}
