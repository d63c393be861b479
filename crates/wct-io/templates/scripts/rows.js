// A job as a row, with its name, its numbers and its bar. The screen and the paper share these.

import { momentsIn } from "./axis.js";
import { colourOf } from "./colours.js";
import { clamp, element, percent, span } from "./dom.js";
import { nameNode, plainName } from "./names.js";
import { priorityText, priorityUnit, timeText, timeUnit, weightText } from "./numbers.js";
import {
  allJobs,
  block,
  blockWeight,
  end,
  endOffset,
  hasReleases,
  hasRunning,
  isMilestone,
  isPastPeak,
  isRunning,
  lanes,
  larger,
  lastEnd,
  MILESTONES,
  machineOf,
  offsetOf,
  plan,
  releaseOf,
  start,
  startOffset,
  weight,
} from "./plan.js";
import { holdUp } from "./waiting.js";

const CAUSE_WORDS = { running: "–", nothing: "–", turn: "its turn" };

function causeWord(job) {
  const { cause } = holdUp(job);
  return CAUSE_WORDS[cause] ?? cause;
}

/** On paper no link leads to the job that one waits for, so the row names it. */
export function paperRow(job, view) {
  const row = jobRow(job, view);
  const { cause, by } = holdUp(job);
  const lead = { prerequisite: "", machine: "machine, after ", "kept free": "kept free for " };
  if (by !== null) row.querySelector(".cause").replaceChildren(lead[cause], nameNode(by));
  return row;
}

// Each column is as wide as the longest text that it can have, so no number is cut.
function widestDecimal(largest, scale, asText) {
  const nines = 10n ** BigInt(scale) - 1n;
  return asText((BigInt(largest) / (nines + 1n)) * (nines + 1n) + nines).length;
}

function widestWeight() {
  const largest = weight.reduce(larger, 0);
  const largestLoss = weight.reduce((most, value) => larger(most, -value), 0);
  const width = (size) => widestDecimal(size, plan.weightScale, weightText);
  return Math.max(width(largest), width(largestLoss) + 1);
}

/** Priorities fall from block to block, so the longest is near an end or near 0. */
function widestPriority() {
  const lastPositive = blockWeight.findLastIndex((value) => value > 0);
  const candidates = [
    0,
    1,
    lastPositive,
    lastPositive + 1,
    lastPositive + 2,
    blockWeight.length - 1,
  ];
  const blocks = candidates.filter((index) => index in blockWeight);
  return Math.max(...blocks.map((index) => priorityText(index).length), 0);
}

const timeWidth = widestDecimal(lastEnd, plan.timeScale, timeText);

/** The letters of a unit are smaller than the digits. */
const LETTER_WIDTH = 0.8;

/** `width` is in digits. The `kind` says when the column gives way: see table.css. */
const COLUMNS = [
  {
    title: "Machine",
    isShown: plan.machines > 1,
    kind: "machine",
    width: 7,
    text: (job) => (isMilestone(job) ? "–" : machineOf(job)),
  },
  {
    title: "Start",
    kind: "time",
    unit: timeUnit,
    width: Math.max(timeWidth, 4, timeUnit.length * LETTER_WIDTH),
    text: (job) => timeText(start[job]),
  },
  {
    title: "End",
    kind: "time",
    unit: timeUnit,
    width: Math.max(timeWidth, 4, timeUnit.length * LETTER_WIDTH),
    text: (job) => timeText(end[job]),
  },
  { title: "Waits for", kind: "cause", width: 9.5, text: causeWord },
  {
    title: "Weight",
    isShown: plan.hasWeights,
    kind: "extra",
    width: Math.max(widestWeight(), 5.5),
    text: (job) => weightText(weight[job]),
  },
  {
    title: "Block",
    isShown: plan.hasBlocks,
    kind: "extra",
    width: Math.max(String(blockWeight.length).length, 4.5),
    text: (job) => block[job],
  },
  {
    title: "Priority",
    isShown: plan.hasBlocks,
    kind: "extra",
    unit: priorityUnit,
    width: Math.max(widestPriority(), priorityUnit.length * LETTER_WIDTH),
    text: (job) => priorityText(block[job]),
  },
].filter(({ isShown = true }) => isShown);

function numberCell(tag, role, { kind, width }, ...content) {
  const cell = element(tag, { role, className: `number ${kind}` }, ...content);
  cell.style.setProperty("--digits", width);
  return cell;
}

/** Tells `table` how much room the names can use. */
export function sizeNames(table) {
  const lengthOf = (job) => plainName(job).length + (isRunning(job) ? " running ".length : 0);
  const lengths = allJobs.map(lengthOf);
  const longOnes = lengths.filter((length) => length > 40).length;
  table.style.setProperty(
    "--longest-name",
    lengths.reduce((a, b) => Math.max(a, b), 0),
  );
  table.classList.toggle("long-names", longOnes > lengths.length / 3);
}

/** `title` goes over the names, and `axis` over the bars. */
export function headerRow(title, axis) {
  const role = "columnheader";
  const heading = (column) =>
    numberCell("th", role, column, column.title, span("unit", column.unit ?? ""));
  return element(
    "tr",
    { role: "row" },
    element("th", { role, className: "job" }, title),
    ...COLUMNS.map(heading),
    element("th", { role, className: "timeline", ariaLabel: "Timeline" }, axis),
  );
}

function mark(className, fraction) {
  const node = span(className);
  node.style.left = percent(fraction);
  return node;
}

/** A bar or a diamond. For a job outside `view`, an arrow points the way. */
function bar(job, view) {
  const from = view.fractionAt(startOffset[job]);
  const to = view.fractionAt(endOffset[job]);
  if (!view.shows(job)) return to < 0 ? mark("arrow earlier", 0) : mark("arrow later", 1);
  const node = mark(isMilestone(job) ? "diamond" : "bar", Math.max(from, 0));
  if (!isMilestone(job)) node.style.width = percent(clamp(to, 0, 1) - clamp(from, 0, 1));
  node.style.backgroundColor = colourOf(job);
  node.classList.toggle("running", isRunning(job));
  return node;
}

/** List items that explain the marks which this plan has. */
export function keyItems() {
  const entries = [
    [lanes.has(MILESTONES), "diamond", "Milestone"],
    [hasReleases, "release", "Release date"],
    [hasRunning, "bar running", "Running now"],
    [plan.peak, "bar", "No longer pays"],
  ];
  return entries
    .filter(([isUsed]) => isUsed)
    .map(([, mark, text]) => element("li", {}, span(mark), text));
}

export function drawBar(row, job, view) {
  const marks = momentsIn(view).map(({ kind, fraction }) => mark(`line ${kind}`, fraction));
  const release = releaseOf(job);
  const released = release === null ? -1 : view.fractionAt(offsetOf(release));
  if (released >= 0 && released <= 1) marks.push(mark("release", released));
  row.querySelector(".track").replaceChildren(...marks, bar(job, view));
}

export function jobRow(job, view, withId) {
  const role = "gridcell";
  const name = element("td", { role, className: "job" }, nameNode(job, withId));
  if (isRunning(job)) name.append(" ", span("badge", "running"));
  const row = element(
    "tr",
    { role: "row", className: isPastPeak(job) ? "past-peak" : "" },
    name,
    ...COLUMNS.map((column) => numberCell("td", role, column, column.text(job))),
    element("td", { role, className: "timeline" }, span("track")),
  );
  drawBar(row, job, view);
  return row;
}
