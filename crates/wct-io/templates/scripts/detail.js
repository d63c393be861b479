// The details of the picked job. They lie over the foot of the screen, so they are always in view.

import { prerequisitesOf, successorsOf, unblockedBy } from "./arcs.js";
import { button, byId, element, link, span } from "./dom.js";
import { nameNode, nameOf } from "./names.js";
import {
  counted,
  grouped,
  priorityText,
  priorityUnit,
  spokenTime,
  timeText,
  weightText,
} from "./numbers.js";
import { NONE, onPick, pick, picked } from "./picking.js";
import {
  block,
  blockDuration,
  blockWeight,
  duration,
  end,
  isMilestone,
  isPastPeak,
  isRunning,
  machineOf,
  plan,
  releaseOf,
  start,
  weight,
} from "./plan.js";
import { holdUp } from "./waiting.js";

const LINKS_AT_FIRST = 5;
/** "and 12 more" opens at most this many at a time. */
const LINKS_AT_ONCE = 500;

/** The jobs from which links were followed to the picked one. */
const trail = [];

function follow(job) {
  trail.push(picked);
  pick(job, "detail");
}

const jobLink = (job) => link(nameNode(job), () => follow(job));

function whenSentence(job) {
  const where = plan.machines > 1 ? ` on machine ${machineOf(job)}` : "";
  if (isMilestone(job)) return `A milestone, reached at ${spokenTime(end[job])}.`;
  if (isRunning(job)) return `Running now${where}, and ends at ${spokenTime(end[job])}.`;
  return `Runs from ${timeText(start[job])} to ${spokenTime(end[job])}${where}.`;
}

function whySentence(job) {
  const { cause, ready, since, by } = holdUp(job);
  const until = spokenTime(start[job]);
  const machine = plan.machines > 1 ? `machine ${machineOf(job)}` : "the machine";
  const isReady = `It is ready at ${spokenTime(ready)}, but`;
  switch (cause) {
    case "running":
      return ["It has started, so it waits for nothing."];
    case "nothing":
      return ["Nothing holds it up."];
    case "release":
      return [`It waits for its release: it cannot start before ${until}.`];
    case "prerequisite":
      return ["It waits for its prerequisite ", jobLink(by), `, which ends at ${until}.`];
    case "machine":
      return [`${isReady} ${machine} is busy until ${until}, last with `, jobLink(by), "."];
    case "kept free": {
      const idle = `From ${timeText(since)} to ${spokenTime(start[by])}, ${machine} is kept free`;
      return [`${isReady} other jobs go first until ${until}. ${idle} for `, jobLink(by), "."];
    }
    default:
      return [
        `It is ready and ${machine} is free at ${spokenTime(since)}, but its turn comes at ${until}.`,
      ];
  }
}

/** What its priority comes from. The twin of `unblocks` and `pay` in write/explanation.rs. */
function paySentences(job, unblocked) {
  const index = block[job];
  const count = (isCounted) => block.reduce((sum, other) => sum + isCounted(other), 0);
  const size = count((other) => other === index);
  const ahead = count((other) => other < index);
  const sentences = [];
  if (unblocked.length) {
    const total = unblocked.reduce((sum, other) => sum + BigInt(weight[other]), 0n);
    const heaviest = unblocked.reduce((a, b) => (weight[b] > weight[a] ? b : a));
    const others = unblocked.length > 1 ? ` and ${counted(unblocked.length - 1, "more job")}` : "";
    const weights = `${weightText(total)} beside its own ${weightText(weight[job])}`;
    sentences.push("It unblocks ", jobLink(heaviest), `${others}, with a weight of ${weights}. `);
  } else if (successorsOf(job).length) {
    sentences.push("What waits for it pays too little to pull it forward. ");
  }
  const subject = size === 1 ? "On its own it" : `Its block of ${counted(size, "job")}`;
  const takes = `${plan.unit ? "" : "a time of "}${spokenTime(blockDuration[index])}`;
  return [
    ...sentences,
    `${subject} delivers a weight of ${weightText(blockWeight[index])} in ${takes}, `,
    `so its priority is ${priorityText(index)}. `,
    ahead ? `Blocks that pay faster hold ${counted(ahead, "job")}.` : "No block pays faster.",
  ];
}

function facts(job) {
  const release = releaseOf(job);
  const text = (name) => name && element("bdi", {}, name);
  const entries = [
    ["Id", nameOf(job) !== plan.ids[job] && text(plan.ids[job])],
    ["Rule", plan.rulesAsLabels && text(plan.labels[job])],
    [isRunning(job) ? "Remaining" : "Duration", spokenTime(duration[job])],
    ["Released at", release !== null && spokenTime(release)],
    ["Weight", plan.hasWeights && weightText(weight[job])],
    ["Block", plan.hasBlocks && String(block[job])],
    ["Priority", plan.hasBlocks && `${priorityText(block[job])} ${priorityUnit}`],
  ];
  const entry = ([name, value]) =>
    element("div", {}, element("dt", {}, name), " ", element("dd", {}, value));
  return element("dl", { className: "facts" }, ...entries.filter(([, value]) => value).map(entry));
}

/** A titled list of links, each with a `remark`. A long one opens on request. */
function linkList(title, jobs, remark) {
  const list = element("ul", { className: "lines", ariaLabel: title });
  const more = button("", () => open(LINKS_AT_ONCE).querySelector("a").focus());

  /** Returns the first new item. */
  function open(most) {
    const item = (job) => element("li", {}, jobLink(job), span("muted when", remark(job)));
    const items = jobs.slice(list.children.length, list.children.length + most).map(item);
    list.append(...items);
    const left = jobs.length - list.children.length;
    more.textContent = `and ${grouped(left)} more`;
    if (!left) more.remove();
    return items[0];
  }

  const heading = element(
    "h3",
    {},
    title,
    " ",
    span("muted", jobs.length ? grouped(jobs.length) : "none"),
  );
  const group = element("div", {}, heading, list, more);
  open(jobs.length > LINKS_AT_FIRST + 1 ? LINKS_AT_FIRST : jobs.length);
  return group;
}

function detailColumns(job) {
  const ends = (other) => `ends at ${spokenTime(end[other])}`;
  const starts = (other) => `starts at ${spokenTime(start[other])}`;
  const inBlock = plan.hasBlocks ? unblockedBy(job) : [];
  const later = successorsOf(job).filter((other) => !plan.hasBlocks || block[other] !== block[job]);
  const about = element(
    "div",
    {},
    element("p", { className: "when-sentence" }, whenSentence(job)),
    element("p", { id: "why" }, ...whySentence(job)),
    plan.hasBlocks ? element("p", { id: "pay" }, ...paySentences(job, inBlock)) : "",
    isPastPeak(job)
      ? element("p", {}, "It comes after the point at which work no longer pays.")
      : "",
    facts(job),
  );
  const unblocks = [];
  if (inBlock.length) unblocks.push(linkList("Unblocks in its block", inBlock, starts));
  if (later.length && plan.hasBlocks) {
    unblocks.push(linkList("Unblocks in later blocks", later, starts));
  }
  if (!unblocks.length) unblocks.push(linkList("Unblocks", later, starts));
  return [about, linkList("Prerequisites", prerequisitesOf(job), ends), ...unblocks];
}

export function jobDetail(showInTable) {
  const panel = byId("detail");
  /** Where the focus goes back to. */
  let opener;

  function close() {
    if (panel.contains(document.activeElement)) opener?.focus({ preventScroll: true });
    pick(NONE, "detail");
  }

  function heading(source) {
    const buttons = element("div", { className: "buttons" });
    if (trail.length) buttons.append(button("Back", () => pick(trail.pop(), "detail")));
    if (source !== "table") buttons.append(button("Show in table", showInTable));
    const closer = button("×", close, { ariaLabel: "Close", className: "close" });
    return element(
      "div",
      { className: "heading" },
      element("h2", {}, nameNode(picked)),
      buttons,
      closer,
    );
  }

  onPick((source) => {
    panel.hidden = picked === NONE;
    if (source !== "detail") {
      trail.length = 0;
      opener = document.activeElement;
    }
    if (picked !== NONE) {
      const columns = element("div", { className: "columns" }, ...detailColumns(picked));
      panel.replaceChildren(heading(source), columns);
      panel.scrollTop = 0;
      if (source === "detail" || source === "summary") panel.focus({ preventScroll: true });
    }
    // The page keeps this much clear when it scrolls something into view.
    document.documentElement.style.setProperty("--detail-height", `${panel.offsetHeight}px`);
  });
  addEventListener("keydown", (event) => {
    // In a search box that has text, Escape clears that first.
    if (event.key === "Escape" && picked !== NONE && !event.target.closest("input")?.value) close();
  });
}
