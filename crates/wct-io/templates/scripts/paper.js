// What is printed in place of the table: each machine's list in full, or that of the chosen one.

import { drawAxis } from "./axis.js";
import { byId, element, span } from "./dom.js";
import { chosenLane } from "./filters.js";
import { laneName } from "./names.js";
import { counted, grouped } from "./numbers.js";
import { lane, lanes, plan } from "./plan.js";
import { headerRow, keyItems, paperRow, sizeNames } from "./rows.js";
import { TimeWindow } from "./time-window.js";

/** About 130 pages. */
const MOST_PRINTED_ROWS = 5000;
/** Of a plan that is longer still, only the start is printed. */
const ROWS_OF_A_START = 500;
/** About the width of a timeline on paper, in pixels. */
const PAPER_AXIS_WIDTH = 200;

function sheet(title, jobs, view) {
  const axis = element("div", { className: "axis" });
  // The title is in the heading of the table, so that each page has it.
  const heading = element("h2", {}, title, " ", span("muted", counted(jobs.length, "job")));
  const table = element(
    "table",
    {},
    element("thead", {}, headerRow(heading, axis)),
    element("tbody", {}, ...jobs.map((job) => paperRow(job, view))),
  );
  drawAxis(axis, view, PAPER_AXIS_WIDTH, table);
  return element("section", {}, table);
}

function fillPaper() {
  const paper = byId("paper");
  const view = new TimeWindow(() => {});
  let lists = [...lanes].filter(([index]) => chosenLane() === null || index === chosenLane());
  let jobs = lists.flatMap(([, members]) => members).sort((a, b) => a - b);
  paper.replaceChildren();
  if (jobs.length > MOST_PRINTED_ROWS) {
    const note = `These are the first ${grouped(ROWS_OF_A_START)} of ${counted(jobs.length, "job")}. The CSV download has them all.`;
    paper.append(element("p", { className: "notice" }, note));
    jobs = jobs.slice(0, ROWS_OF_A_START);
    lists = lists.map(([index]) => [index, jobs.filter((job) => lane[job] === index)]);
    view.frame(jobs);
  }
  if (plan.machines === 1) lists = [[null, jobs]];
  for (const [index, members] of lists) {
    if (members.length)
      paper.append(sheet(index === null ? "Jobs" : laneName(index), members, view));
  }
  paper.append(element("ul", { className: "key muted" }, ...keyItems()));
}

export function preparePrinting() {
  sizeNames(byId("paper"));
  byId("print").onclick = () => print();
  addEventListener("beforeprint", fillPaper);
  addEventListener("afterprint", () => byId("paper").replaceChildren());
  // Some browsers and previews switch to the print styles without those events.
  matchMedia("print").addEventListener("change", ({ matches }) => {
    if (matches && !byId("paper").hasChildNodes()) fillPaper();
  });
}
