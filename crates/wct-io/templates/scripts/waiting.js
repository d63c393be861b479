// What keeps a job from starting sooner.

import { prerequisitesOf } from "./arcs.js";
import { end, isMilestone, isRunning, lanes, now, releaseOf, start } from "./plan.js";

/** Each job's predecessor on its machine, or -1. */
const previousOnMachine = new Int32Array(start.length);
for (const jobs of lanes.values()) {
  jobs.forEach((job, index) => {
    previousOnMachine[job] = index && !isMilestone(job) ? jobs[index - 1] : -1;
  });
}

/**
 * Returns `{ cause, ready, by }`. The job is ready once it is released and its prerequisites have
 * ended. The cause is the last thing that it waits for, and `by` is the job behind that, if any:
 *
 * - "running": it has started already.
 * - "nothing": it starts at once.
 * - "release", "prerequisite": it starts as soon as it is ready.
 * - "machine": it is ready, and starts as soon as the job before it on its machine ends.
 * - "turn": its own machine is free sooner, but the plan starts other jobs first.
 */
export function holdUp(job) {
  if (isRunning(job)) return { cause: "running", ready: now };
  let hold = { cause: "nothing", ready: now };
  const release = releaseOf(job);
  if (release !== null) hold = { cause: "release", ready: release };
  const [last] = prerequisitesOf(job);
  if (last !== undefined && end[last] > hold.ready) {
    hold = { cause: "prerequisite", ready: end[last], by: last };
  }
  if (hold.ready === start[job]) return hold;
  const previous = previousOnMachine[job];
  const isBusy = previous >= 0 && end[previous] === start[job];
  return { cause: isBusy ? "machine" : "turn", ready: hold.ready, by: previous };
}
