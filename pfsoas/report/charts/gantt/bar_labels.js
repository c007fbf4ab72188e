// Writes each bar's `text` on it if it fits, and again after every zoom. It serves the dashboard and the report.
// Plotly's own labels need wide margins inside the bar, and take seconds to fit to a thousand bars.

const LABEL_SIZES = [12, 10, 9]; // pixels, in the order in which they are tried
const ENTITIES = { "&lt;": "<", "&gt;": ">", "&amp;": "&", "&#37;": "%", "&#36;": "$" };
const ruler = document.createElement("canvas").getContext("2d");

function svgElement(parent, tag, attributes) {
  const element = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

// Level if possible. Otherwise upright, unless it is Chinese, which cannot be read on its side.
function labelFit(text, width, height) {
  const isLatin = !/[\u2e80-\uffff]/.test(text), length = ruler.measureText(text).width / 100;
  const sizes = isLatin ? LABEL_SIZES : LABEL_SIZES.slice(0, -1);
  const fitting = (along, across) => sizes.find((size) => length * size + 4 <= along && (isLatin ? 0.8 : 1) * size <= across);
  const level = fitting(width, height);
  return { size: level ?? (isLatin && fitting(height, width)), angle: level ? 0 : -90 };
}

function inkOn(bar) {
  const [red, green, blue] = bar.style.fill.match(/[\d.]+/g);
  if (bar.style.fillOpacity === "0") return "#868E99"; // an outline
  return 0.3 * red + 0.59 * green + 0.11 * blue > 145 ? "#10202F" : "white";
}

// The camera button draws a copy of the figure, which this script never sees. So Plotly labels that copy.
function labelPicture({ currentTarget: chart, target }) {
  if (!target.closest(".modebar-btn") || target.closest("[data-attr]")) return; // The zoom buttons have that attribute.
  const traces = chart.data.filter((trace) => trace.meta === "labelled");
  for (const trace of traces) Object.assign(trace, { textposition: "inside", insidetextanchor: "middle" });
  setTimeout(() => traces.forEach((trace) => (trace.textposition = "none")));
}

function labelBars(chart) {
  chart.addEventListener("click", labelPicture, true);
  const { font, xaxis } = chart._fullLayout;
  ruler.font = `100px ${font.family}`;
  for (const old of chart.querySelectorAll(".bar-label")) old.remove();
  for (const group of chart.querySelectorAll(".barlayer .trace")) {
    const { trace } = group.__data__[0];
    if (trace.meta !== "labelled") continue;
    for (const point of group.querySelectorAll(".point")) {
      const bar = point.firstChild, corners = bar?.getAttribute("d")?.match(/-?[\d.]+/g)?.map(Number);
      if (!(corners?.length >= 4)) continue;
      const [start, top, bottom, end] = corners;
      const left = Math.max(0, start), right = Math.min(xaxis._length, end);
      if (right - left < 0.8 * LABEL_SIZES.at(-1)) continue;
      const text = chart.data[trace.index].text[point.__data__.i].replace(/&#?\w+;/g, (entity) => ENTITIES[entity]);
      const { size, angle } = labelFit(text, right - left, Math.abs(bottom - top));
      if (!size || !text) continue;
      svgElement(point, "text", {
        class: "bar-label",
        transform: `translate(${(left + right) / 2} ${(top + bottom) / 2}) rotate(${angle})`,
        dy: "0.35em",
        fill: inkOn(bar),
        style: `font: ${size}px ${font.family}; text-anchor: middle`,
      }).textContent = text;
    }
  }
}
