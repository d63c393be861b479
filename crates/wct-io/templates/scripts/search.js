// Finds jobs by the words of their ids and names, whatever their case, accents and order.

import { nameOf } from "./names.js";
import { plan } from "./plan.js";

/** Letters that Unicode does not take apart, as people type them without the key. */
const PLAIN_LETTERS = { ß: "ss", æ: "ae", œ: "oe", ø: "o", đ: "d", ł: "l", ı: "i", ς: "σ" };

function folded(text) {
  const lower = text.toLowerCase();
  if (/^[ -~]*$/.test(lower)) return lower;
  const bare = lower.normalize("NFKD").replace(/\p{Mn}/gu, "");
  return bare.replace(/[ßæœøđłıς]/g, (letter) => PLAIN_LETTERS[letter]);
}

/** The page puts a dot between a name and its id. */
const wordsOf = (query) =>
  folded(query)
    .split(/\s+/)
    .filter((word) => word && word !== "·");

const hasAll = (text, words) => words.every((word) => text.includes(word));

/** Whether the name alone shows why the job was found. */
export const isFoundByName = (job, query) => hasAll(folded(nameOf(job)), wordsOf(query));

// Built at the first search.
let foldedIds;
let foldedLabels;

/** The exact id comes first, then whole ids and names, and then the rest by start. */
export function search(jobs, query) {
  foldedIds ??= plan.ids.map(folded);
  foldedLabels ??= plan.labels.map(folded);
  const words = wordsOf(query);
  const phrase = words.join(" ");
  // As the page shows it: `id 5`, perhaps after words of the name.
  const at = words.indexOf("id");
  const wantedId = at < 0 ? "" : words.slice(at + 1).join(" ");
  const nameWords = words.slice(0, at);
  const exact = [];
  const whole = [];
  const partial = [];
  for (const job of jobs) {
    const id = foldedIds[job];
    const label = foldedLabels[job] ?? "";
    const isShownSo = wantedId && id.startsWith(wantedId) && hasAll(label || id, nameWords);
    if (plan.ids[job] === query || (isShownSo && id === wantedId)) exact.push(job);
    else if (id === phrase || label === phrase) whole.push(job);
    else if (isShownSo || words.every((word) => id.includes(word) || label.includes(word))) {
      partial.push(job);
    }
  }
  return exact.concat(whole, partial);
}
