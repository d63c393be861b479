// Finds jobs by id or name, whatever the case.

import { nameOf } from "./names.js";
import { plan } from "./plan.js";

export const folded = (text) => text.normalize().toLowerCase();

// Built at the first search.
let foldedIds;
let foldedNames;

/** The exact id comes first, then whole ids and names, and then the rest by start. */
export function search(jobs, query) {
  foldedIds ??= plan.ids.map(folded);
  foldedNames ??= plan.labels.length ? plan.ids.map((_, job) => folded(nameOf(job))) : foldedIds;
  const needle = folded(query);
  const exact = [];
  const whole = [];
  const partial = [];
  for (const job of jobs) {
    const id = foldedIds[job];
    const name = foldedNames[job];
    if (plan.ids[job] === query) exact.push(job);
    else if (id === needle || name === needle) whole.push(job);
    else if (id.includes(needle) || name.includes(needle)) partial.push(job);
  }
  return exact.concat(whole, partial);
}
