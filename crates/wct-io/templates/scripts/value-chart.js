// The weight delivered over time, for the plan and for what it is compared with. The drawing is in
// fractions of its box, so it fits any screen or paper without being drawn again.

import { drawAxis, momentsIn, roundStep } from "./axis.js";
import { byId, clamp, element, onKeys, onWidth, percent, span } from "./dom.js";
import { spokenTime } from "./numbers.js";
import { plan } from "./plan.js";

const CURVE_NAMES = {
  plan: "This plan",
  greedy: "Greedy rule",
  rows: "Row order",
  envelope: "Envelope",
};
/** The width and the height of the drawing's `viewBox`. */
const SIDE = 1000;

const curves = Object.entries(plan.curves.points).map(([key, points]) => ({ key, points }));
const horizon = Math.max(...curves.map(({ points }) => points.at(-1)[0])) || 1;
const valueView = { origin: BigInt(plan.curves.origin), low: 0, length: horizon };

function weightScale() {
  const weights = curves.flatMap(({ points }) => points.map((point) => point[1]));
  const lowest = Math.min(...weights);
  const highest = Math.max(...weights) || (lowest ? 0 : 1);
  const step = roundStep(Math.max((highest - lowest) / 6, 10 ** -plan.weightScale));
  const first = Math.ceil(lowest / step);
  const { format } = new Intl.NumberFormat("en", {
    notation: step >= 1e15 ? "scientific" : step >= 1e4 ? "compact" : "standard",
    maximumSignificantDigits: 12,
  });
  const count = Math.floor(highest / step) - first + 1;
  const values = Array.from({ length: count }, (_, index) => (first + index) * step);
  return {
    ticks: values.map((value) => ({ value, label: format(value) })),
    depthOf: (value) => (highest - value) / (highest - lowest),
  };
}

/** A line through points that are fractions of the box. */
function polyline(className, points) {
  const node = document.createElementNS(byId("curves").namespaceURI, "polyline");
  node.setAttribute("class", className);
  node.setAttribute("points", points.map(([x, y]) => `${x * SIDE},${y * SIDE}`).join(" "));
  return node;
}

const upright = (className, x) =>
  polyline(className, [
    [x, 0],
    [x, 1],
  ]);

function drawCurves({ ticks, depthOf }) {
  const pathOf = (points) =>
    [...points, [horizon, points.at(-1)[1]]].map(([time, value]) => [
      time / horizon,
      depthOf(value),
    ]);
  const timeGrid = drawAxis(byId("value-axis"), valueView, byId("value-axis").clientWidth);
  byId("curves").replaceChildren(
    ...timeGrid.map(({ fraction }) => upright("grid", fraction)),
    ...ticks.map(({ value }) =>
      polyline("grid", [
        [0, depthOf(value)],
        [1, depthOf(value)],
      ]),
    ),
    polyline("area", [...pathOf(plan.curves.points.plan), [1, depthOf(0)]]),
    ...momentsIn(valueView).map(({ kind, fraction }) => upright(kind, fraction)),
    ...curves.map(({ key, points }) => polyline(key, pathOf(points))).reverse(),
  );
}

function weightAt(points, time) {
  const next = points.findIndex((point) => point[0] > time);
  if (next < 0) return points.at(-1)[1];
  const [fromTime, from] = points[next - 1];
  const [toTime, to] = points[next];
  return from + ((to - from) * (time - fromTime)) / (toTime - fromTime);
}

const digits = (most) => new Intl.NumberFormat("en", { maximumSignificantDigits: most }).format;
const [roughly, fully] = [4, 15].map(digits);

/** A weight in full if a curve has a point with it, and otherwise rounded and marked. */
function reading(points, time) {
  const value = weightAt(points, time);
  const isOnPoint = points.some((point) => point[1] === value);
  const text = (isOnPoint && !plan.curves.thinned ? fully : roughly)(value);
  const isExact = !plan.curves.thinned && Number(text.replaceAll(",", "")) === value;
  return isExact && Math.abs(value) < 1e15 ? text : `≈ ${text}`;
}

/** The legend shows each curve's weight at the pointer, or at where the arrow keys have gone. */
function addReadings() {
  const plot = byId("value-plot");
  const cursor = plot.appendChild(element("span", { className: "line cursor", hidden: true }));
  const readings = curves.map(({ key }) => {
    const item = element("li", {}, element("i", { className: key }), `${CURVE_NAMES[key]} `);
    return byId("legend").appendChild(item).appendChild(element("b"));
  });
  const moment = byId("legend").appendChild(element("li", { className: "muted" }));
  let along = 0;

  function readOff(fraction) {
    along = clamp(fraction, 0, 1);
    const time = Math.round(along * horizon);
    cursor.hidden = false;
    cursor.style.left = percent(time / horizon);
    moment.textContent = `weight at ${spokenTime(valueView.origin + BigInt(time))}`;
    for (const [index, { points }] of curves.entries()) {
      readings[index].textContent = reading(points, time);
    }
  }

  function clear() {
    cursor.hidden = true;
    for (const node of [moment, ...readings]) node.textContent = "";
  }

  const step = Math.max(1 / 50, 1 / horizon);
  plot.onpointermove = (event) =>
    readOff((event.clientX - plot.getBoundingClientRect().left) / plot.clientWidth);
  plot.onpointerleave = clear;
  plot.onblur = clear;
  onKeys(plot, { ArrowLeft: () => readOff(along - step), ArrowRight: () => readOff(along + step) });
}

export function valueChart() {
  const scale = weightScale();
  const labels = scale.ticks.map(({ value, label }) => {
    const node = span("tick", label);
    node.style.top = percent(scale.depthOf(value));
    return node;
  });
  byId("weight-axis").append(span("axis-title", "Weight"), ...labels);
  byId("weight-axis").style.width =
    `${Math.max(...scale.ticks.map(({ label }) => label.length)) + 1}ch`;
  byId("envelope-meaning").hidden = !plan.curves.points.envelope;
  onWidth(byId("value-axis"), () => drawCurves(scale));
  addReadings();
}
