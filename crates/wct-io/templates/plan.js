// The plan's data, and what the views share. Jobs are numbered in the order in which they start.
// Users' text reaches the page only through textContent and fillText.
"use strict";

const byId = (id) => document.getElementById(id);
const plan = JSON.parse(byId("plan").textContent);
const count = plan.ids.length;

// Reads a column that `pack` in data.rs wrote. A number past 2^50 comes back as a BigInt.
function unpack(text) {
  const values = [];
  let value = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    const last = code >= 93;
    const digit = code - (last ? 93 : 40) - (!last && code > 60);
    value = value < 2 ** 45 ? value * 32 + digit : BigInt(value) * 32n + BigInt(digit);
    if (last) {
      values.push(value);
      value = 0;
    }
  }
  return values;
}

// Packed weights are never negative: each has gained `plan.shift` for each unit of its duration.
function signed(weights, durations) {
  const shift = BigInt(plan.shift ?? 0);
  return shift ? weights.map((value, i) => BigInt(value) - shift * BigInt(durations[i])) : weights;
}

const duration = unpack(plan.durations);
const weight = signed(unpack(plan.weights), duration);
const lane = unpack(plan.lanes); // 0 for a milestone, else the machine plus one
const block = unpack(plan.blocks);
const blockDuration = unpack(plan.blockDurations);
const blockWeight = signed(unpack(plan.blockWeights), blockDuration);
const start = new BigUint64Array(count);
unpack(plan.starts).reduce((time, step, job) => (start[job] = time + BigInt(step)), 0n);
const end = (job) => start[job] + BigInt(duration[job]);
const nameOf = (job) => (plan.labels ? plan.labels[job] : plan.ids[job]);

// Both directions of the arcs, built when a job is first picked.
let arcs;
function neighbours() {
  if (arcs) return arcs;
  const lists = () => Array.from({ length: count }, () => []);
  arcs = { before: lists(), after: lists() };
  const packed = unpack(plan.predecessors);
  for (let job = 0, at = 0; job < count; job++) {
    for (let left = packed[at++], other = job; left > 0; left--) {
      other = (other - packed[at++] + count) % count;
      arcs.before[job].push(other);
      arcs.after[other].push(job);
    }
  }
  return arcs;
}

// An integer that stands for a decimal of `scale` places, written in full.
function exact(value, scale = 0) {
  if (value < 0) return `-${exact(-value, scale)}`;
  const digits = String(value).padStart(scale + 1, "0");
  const whole = digits.slice(0, digits.length - scale).replace(/\B(?=(\d{3})+$)/g, ",");
  const fraction = digits.slice(digits.length - scale).replace(/0+$/, "");
  return fraction ? `${whole}.${fraction}` : whole;
}
const timeText = (value) => exact(value, plan.timeScale);
const weightText = (value) => exact(value, plan.weightScale);
const inTimeUnits = (value) => Number(value) / 10 ** plan.timeScale;
const withUnit = (text) => (plan.unit ? `${text} ${plan.unit}` : text);
const rounded = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 }).format;

function priorityText(index) {
  const value = Number(blockWeight[index]) / 10 ** plan.weightScale;
  return rounded(value && value / inTimeUnits(blockDuration[index]));
}

// The hue follows the plan from its first block to its last, and neighbours differ in lightness.
const blockColours = (() => {
  const total = blockDuration.reduce((sum, value) => sum + Number(value), 0) || 1;
  let done = 0;
  return blockDuration.map((value, index) => {
    const along = (done / total + index / blockDuration.length) / 2;
    done += Number(value);
    return `hsl(${Math.round(225 - 250 * along)} 62% ${index % 2 ? 66 : 76}%)`;
  });
})();

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

// The picked job, or -1. Each view adds a function to `onPick`.
let picked = -1;
const onPick = [];
function pick(job) {
  picked = job;
  for (const update of onPick) update();
}

const clamp = (value, low, high) => Math.max(low, Math.min(value, high));

// Calls the handler that `actions` has for a key pressed in `node`.
function onKeys(node, actions) {
  node.addEventListener("keydown", (event) => {
    if (!actions[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    actions[event.key]();
  });
}
