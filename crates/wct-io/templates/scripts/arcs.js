// The prerequisites, in both directions.

import { allJobs, block, end, jobCount, plan, unpack } from "./plan.js";

// For each job, how many prerequisites it has and then the steps back to them.
const arcSteps = unpack(plan.predecessors);
const firstArcStep = new Uint32Array(jobCount);
for (let job = 1; job < jobCount; job++) {
  firstArcStep[job] = firstArcStep[job - 1] + arcSteps[firstArcStep[job - 1]] + 1;
}

function predecessorsOf(job) {
  const first = firstArcStep[job];
  const found = [];
  let reached = job;
  for (let step = 1; step <= arcSteps[first]; step++) {
    reached -= arcSteps[first + step];
    found.push(reached);
  }
  return found;
}

/** The direct prerequisites, from the one that ends last. */
export const prerequisitesOf = (job) => predecessorsOf(job).sort((a, b) => Number(end[b] - end[a]));

// Built when a job is first picked.
let successorLists;

/** The jobs that wait directly for this one, by start. */
export function successorsOf(job) {
  if (!successorLists) {
    successorLists = [];
    successorLists.length = jobCount;
    for (const later of allJobs) {
      for (const earlier of predecessorsOf(later)) {
        successorLists[earlier] ??= [];
        successorLists[earlier].push(later);
      }
    }
  }
  return successorLists[job] ?? [];
}

/** The jobs of its block that need this one, directly or not, by start. */
export function unblockedBy(job) {
  const reached = new Set([job]);
  for (const earlier of reached) {
    for (const later of successorsOf(earlier)) {
      if (block[later] === block[job]) reached.add(later);
    }
  }
  reached.delete(job);
  return [...reached].sort((a, b) => a - b);
}
