// The schedule as a download: the twin of `solution` in write/csv.rs.

import { byId, element } from "./dom.js";
import { decimalText, priorityOf } from "./numbers.js";
import { allJobs, block, end, isMilestone, machineOf, plan, start, unpack } from "./plan.js";

/** Without it, spreadsheets guess at the encoding and garble names. */
const BYTE_ORDER_MARK = "\ufeff";
const BLANKS = new Set("\0\x1a\x85\u200b");

const ranks = unpack(plan.ranks);

const isBlank = (character) => BLANKS.has(character) || /\s/.test(character);

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. */
function csvField(text) {
  const guard = /^'*([\t\r]|[\s\x85]*[-=+@])/.test(text) ? "'" : "";
  const needsQuotes = /[,;"\t\n\r]/.test(text) || isBlank(text.at(0)) || isBlank(text.at(-1));
  return needsQuotes ? `"${guard}${text.replaceAll('"', '""')}"` : guard + text;
}

/** The shortest digits that read back the same, without an exponent. */
function csvPriority(value) {
  if (value === Infinity) return "inf";
  if (!String(value).includes("e")) return String(value);
  return value.toLocaleString("en", { useGrouping: false, maximumSignificantDigits: 21 });
}

function csvLine(job) {
  const fields = [
    csvField(plan.ids[job]),
    decimalText(start[job], plan.timeScale),
    decimalText(end[job], plan.timeScale),
    isMilestone(job) ? "" : machineOf(job),
    block[job],
    csvPriority(priorityOf(block[job])),
  ];
  if (plan.labels.length) fields.push(csvField(plan.labels[job]));
  fields.push(ranks[job] ?? job);
  return `${fields.join(",")}\n`;
}

export function offerDownload() {
  const trigger = byId("download");
  const download = `${trigger.dataset.title.replace(/\.\w+$/, "") || "jobs"}-schedule.csv`;
  let href;
  trigger.onclick = () => {
    const header = `id,start,end,machine,block,priority${plan.labels.length ? ",label" : ""},rank\n`;
    href ??= URL.createObjectURL(
      new Blob([BYTE_ORDER_MARK, header, allJobs.map(csvLine).join("")], { type: "text/csv" }),
    );
    element("a", { href, download }).click();
  };
}
