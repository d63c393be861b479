// What keeps a job from starting sooner, as `Waits` in Rust has worked it out.

import { plan, start, unpack } from "./plan.js";

/** In the order of `PackedWaits` in data.rs. */
const CAUSES = ["running", "nothing", "release", "prerequisite", "machine", "kept free", "turn"];

const [causes, jobs, ready, since] = Object.values(plan.waits).map(unpack);

/** Returns the `cause`, the job `by` which it comes, if any, and the times `ready` and `since`. */
export function holdUp(job) {
  return {
    cause: CAUSES[causes[job]],
    by: jobs[job] ? job - jobs[job] : null,
    ready: start[job] - BigInt(ready[job]),
    since: start[job] - BigInt(since[job]),
  };
}
