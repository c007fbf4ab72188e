// Lets the planner click and drag the final plan's bars in the Plotly chart. `gantt_pins.py` mounts it with its data.
// It takes only the presses that land on a bar. All others reach Plotly, so zooming and tooltips work as ever.
// A click lights up the bar's order (`light_path.js`), and a click on a bar that is lit asks to pin it.

const HALF_A_BAR = 0.38; // of a row
const STILL_PIXELS = 5; // A press that moves less is a click.
const DOUBLE_CLICK_MS = 300;
const STEPS = [60, 300, 900, 1800, 3600]; // seconds: the start snaps to the first that is at least STEP_PIXELS wide
const STEP_PIXELS = 4;

// Streamlit runs the script again whenever its data change, as after each click. A press that is under way goes on.
const states = new WeakMap();

function interpolate(x, xs, ys) {
  let at = 1;
  while (at < xs.length - 1 && xs[at] < x) at++;
  return ys[at - 1] + ((x - xs[at - 1]) * (ys[at] - ys[at - 1])) / (xs[at] - xs[at - 1] || 1);
}

// Between the chart's pixels and the plan's seconds and rows. The axis is not linear where the clocks change.
function scaleOf(chart, data) {
  const x = chart._fullLayout.xaxis, y = chart._fullLayout.yaxis;
  const box = chart.querySelector(".main-svg").getBoundingClientRect();
  return {
    left: x._offset,
    right: x._offset + x._length,
    point: (event) => ({ x: event.clientX - box.left, y: event.clientY - box.top }),
    second: (pixel) => interpolate(x.p2l(pixel - x._offset), data.axis, data.seconds),
    x: (second) => x._offset + x.l2p(interpolate(second, data.seconds, data.axis)),
    row: (pixel) => y.p2l(pixel - y._offset),
    y: (row) => y._offset + y.l2p(row),
  };
}

function barUnder(event, data) {
  const chart = event.target.closest?.(data.chart);
  const isOnPlot = chart && event.target.matches(".nsewdrag") && chart._fullLayout?.yaxis;
  if (!isOnPlot || data.busy || chart._fullLayout.dragmode === "pan") return null;
  const scale = scaleOf(chart, data), point = scale.point(event);
  const row = scale.row(point.y), second = scale.second(point.x);
  if (second < data.window[0] || second > data.window[1]) return null;
  const isUnder = ([, , , from, to, on]) => Math.abs(on - row) <= HALF_A_BAR && from <= second && second < to;
  const found = data.bars.find(isUnder);
  if (!found) return null;
  const [operation, order, machine, start, end, ownRow] = found;
  return { chart, operation, order, machine, start, end, row: ownRow, pressed: point, grip: second - start };
}

// Where the bar would land. It keeps its start to the second while it is moved only up or down.
function dropOf(bar, event, data) {
  const scale = scaleOf(bar.chart, data), point = scale.point(event), row = scale.row(point.y);
  const durations = data.durations[bar.order];
  const usable = [...durations.keys()].filter((at) => durations[at] && data.stages[at] === data.stages[bar.machine]);
  const nearest = usable.reduce((best, at) => (Math.abs(at - row) < Math.abs(best - row) ? at : best), bar.machine);
  const machine = data.byOrder ? bar.machine : nearest;
  let start = bar.start;
  if (Math.abs(point.x - bar.pressed.x) >= STILL_PIXELS) {
    const aPixel = (scale.second(scale.right) - scale.second(scale.left)) / (scale.right - scale.left);
    const step = STEPS.find((each) => each >= STEP_PIXELS * aPixel) ?? STEPS.at(-1);
    const wanted = scale.second(Math.min(scale.right, Math.max(scale.left, point.x))) - bar.grip;
    start = Math.max(0, Math.round((wanted + data.pastTheHour) / step) * step - data.pastTheHour);
  }
  return { machine, row: data.byOrder ? bar.row : machine, start, end: start + durations[machine] };
}

function timeLabel(second, data) {
  const format = { weekday: "short", hour: "2-digit", minute: "2-digit", hourCycle: "h23", timeZone: data.zone };
  try {
    return new Date((data.origin + second) * 1000).toLocaleString(data.language, format);
  } catch {
    return ""; // The browser does not know this zone. The page still names the time after the drop.
  }
}

function drawOutline(outline, bar, drop, data) {
  const scale = scaleOf(bar.chart, data);
  const left = Math.max(scale.left, scale.x(drop.start)), right = Math.min(scale.right, scale.x(drop.end));
  const top = scale.y(drop.row - HALF_A_BAR), height = scale.y(drop.row + HALF_A_BAR) - top;
  outline.style.cssText = `position: absolute; left: ${left}px; top: ${top}px; width: ${right - left}px;
    height: ${height}px; border: 2px dashed; background: rgba(128, 128, 128, 0.35); pointer-events: none`;
  outline.firstChild.textContent = timeLabel(drop.start, data);
  bar.chart.querySelector(".svg-container").append(outline);
}

function newOutline() {
  const outline = document.createElement("div"), label = outline.appendChild(document.createElement("span"));
  outline.className = "dragged-bar";
  label.style.cssText = `position: absolute; bottom: calc(100% + 4px); left: -2px; padding: 0 6px; border-radius: 4px;
    white-space: nowrap; font-size: 13px; color: white; background: #1F2630; outline: 1px solid white`;
  return outline;
}

export default function ({ data, parentElement, setTriggerValue }) {
  const before = states.get(parentElement), view = [data.plan, data.window, data.byOrder, data.busy].join();
  const mouse = before?.view === view ? before.mouse : { held: null, isDragging: false, beside: null, click: null };
  if (mouse !== before?.mouse) clearTimeout(before?.mouse.click);
  before?.stop();
  const listening = new AbortController(), outline = newOutline();
  const listen = (type, handle) => window.addEventListener(type, handle, { capture: true, signal: listening.signal });
  const send = (bar, more) => setTriggerValue("gesture", { plan: data.plan, operation: bar?.operation ?? null, ...more });
  const state = { view, mouse, lit: data.lit };

  let isNewlyFound = data.byOrder && before?.lit.join() !== data.lit.join();
  const stopWatching = watchChart(data.chart, (chart) => {
    lightPaths(chart, data, state.lit);
    if (isNewlyFound) chart.querySelector(".lit-bar")?.scrollIntoView({ block: "nearest" }); // Its row may be far down.
    isNewlyFound = false;
  });
  const clickOn = (bar) => {
    if (state.lit.length === 1 && state.lit[0] === bar?.order) return send(bar);
    const chart = document.querySelector(data.chart);
    state.lit = bar ? [bar.order] : [];
    if (chart) lightPaths(chart, data, state.lit);
    send(bar, { light: true });
  };
  const unlessDoubled = (bar) => (mouse.click = setTimeout(() => clickOn(bar), DOUBLE_CLICK_MS));

  listen("mousedown", (event) => {
    if (event.button !== 0 || !event.target.matches?.(`${data.chart} .nsewdrag`)) return;
    const bar = barUnder(event, data);
    clearTimeout(mouse.click);
    mouse.beside = !bar && event.detail === 1 ? event : null;
    if (!bar) return;
    event.stopPropagation();
    event.preventDefault();
    if (event.detail > 1) bar.chart.querySelector(".modebar-btn[data-val=reset]")?.click(); // as elsewhere in the chart
    else Object.assign(mouse, { held: bar, isDragging: false });
  });
  listen("mousemove", (event) => {
    const { held } = mouse;
    if (!held) {
      const isOnChart = !event.buttons && event.target.matches?.(`${data.chart} .nsewdrag`);
      if (isOnChart) event.target.style.cursor = barUnder(event, data) ? "grab" : "";
      return;
    }
    event.stopPropagation();
    const point = scaleOf(held.chart, data).point(event);
    mouse.isDragging ||= Math.hypot(point.x - held.pressed.x, point.y - held.pressed.y) >= STILL_PIXELS;
    if (!mouse.isDragging) return;
    held.chart.querySelector(".hoverlayer").replaceChildren(); // The tooltip would hide the place to drop on.
    drawOutline(outline, held, dropOf(held, event, data), data);
  });
  listen("mouseup", (event) => {
    const { held, beside } = mouse;
    mouse.held = mouse.beside = null;
    if (beside && state.lit.length && Math.hypot(event.x - beside.x, event.y - beside.y) < STILL_PIXELS) unlessDoubled();
    if (!held) return;
    const { machine, start } = dropOf(held, event, data);
    if (!mouse.isDragging) unlessDoubled(held);
    else if (machine !== held.machine || start !== held.start) send(held, { machine, start });
    else outline.remove();
  });
  listen("keydown", (event) => {
    if (event.key !== "Escape" || !mouse.held) return;
    mouse.held = null;
    outline.remove();
  });

  state.stop = () => {
    listening.abort();
    stopWatching();
    outline.remove();
  };
  states.set(parentElement, state);
  return state.stop;
}
