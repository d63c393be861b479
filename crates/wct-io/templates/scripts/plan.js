// The plan, unpacked from what data.rs wrote. A job is its place in the order of starts.
//
// A time is a BigInt, in the last decimal place of the user's unit. For drawing, an offset is the
// same as a Number that counts from `origin`.

import { byId } from "./dom.js";

/** The data of a large plan is deflated, and in base 64. */
function inflate(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at++) bytes[at] = binary.charCodeAt(at);
  const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).json();
}

const stored = JSON.parse(byId("plan").textContent);
export const plan = typeof stored === "string" ? await inflate(stored) : stored;

/** Reads a column that `pack` wrote. A number past 2^50 comes back as a BigInt. */
export function unpack(text) {
  const values = [];
  let value = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const isLast = code >= 93;
    const digit = isLast ? code - 93 : code - (code > 60 ? 41 : 40);
    value = value < 2 ** 45 ? value * 32 + digit : BigInt(value) * 32n + BigInt(digit);
    if (isLast) {
      values.push(value);
      value = 0;
    }
  }
  return values;
}

/** Undoes `zigzag` in data.rs: an odd number stands for a negative weight. */
function signed(packed) {
  if (typeof packed === "bigint") return packed % 2n ? -(packed + 1n) / 2n : packed / 2n;
  return packed % 2 ? -(packed + 1) / 2 : packed / 2;
}

function runningTotals(steps) {
  const totals = new BigUint64Array(steps.length);
  let total = 0n;
  for (let index = 0; index < steps.length; index++) {
    total += BigInt(steps[index]);
    totals[index] = total;
  }
  return totals;
}

export const jobCount = plan.ids.length;
export const allJobs = Array.from(plan.ids.keys());
export const duration = unpack(plan.durations);
export const weight = unpack(plan.weights).map(signed);
export const start = runningTotals(unpack(plan.startSteps));
export const end = start.map((time, job) => time + BigInt(duration[job]));

export const block = unpack(plan.blocks);
export const blockDuration = unpack(plan.blockDurations);
export const blockWeight = unpack(plan.blockWeights).map(signed);

/** The lane of milestones. Machine m has lane m + 1. */
export const MILESTONES = 0;
export const lane = unpack(plan.lanes);
export const isMilestone = (job) => lane[job] === MILESTONES;
export const machineOf = (job) => lane[job] - 1;

/** The jobs of each lane that has any, by start. Machines come in order, and milestones last. */
export const lanes = (() => {
  const lists = new Map();
  for (const job of allJobs) {
    if (!lists.has(lane[job])) lists.set(lane[job], []);
    lists.get(lane[job]).push(job);
  }
  const rank = ([index]) => (index === MILESTONES ? Infinity : index);
  return new Map([...lists].sort((a, b) => rank(a) - rank(b)));
})();

export const now = BigInt(plan.now);
const runningFlags = unpack(plan.running);
export const isRunning = (job) => runningFlags[job] === 1;
export const hasRunning = runningFlags.length > 0;
export const hasPresent = now > 0n || hasRunning;

const releasesAfterNow = unpack(plan.releasesAfterNow);
export const hasReleases = releasesAfterNow.length > 0;
/** The release date, or `null` if it has passed. */
export const releaseOf = (job) =>
  releasesAfterNow[job] ? now + BigInt(releasesAfterNow[job]) : null;

/** Whether the job comes after the point at which work no longer pays. */
export const isPastPeak = (job) => plan.peak !== null && job >= plan.peak.jobs;

// biome-ignore lint/complexity/useMathMinMax: Math.max takes no BigInt.
export const larger = (a, b) => (a > b ? a : b);

export const lastEnd = end.reduce(larger, now);
const firstStart = start[0] ?? now;
/** Timelines begin at the first job, or at the present if that leaves the jobs half the room. */
export const origin = hasPresent && firstStart - now <= lastEnd - firstStart ? now : firstStart;
export const offsetOf = (time) => Number(time - origin);
export const planLength = offsetOf(lastEnd);
export const startOffset = Float64Array.from(allJobs, (job) => offsetOf(start[job]));
export const endOffset = Float64Array.from(allJobs, (job) => offsetOf(end[job]));

const gcd = (a, b) => (b ? gcd(b, a % b) : a);
/** Every offset is a multiple of this, so there is nothing to see on a finer scale. */
export const resolution = endOffset.reduce(gcd, startOffset.reduce(gcd, 0)) || 1;
