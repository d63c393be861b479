// The stretch of time that a timeline shows: `length` from the offset `low`.

import { clamp } from "./dom.js";
import { endOffset, origin, planLength, resolution, startOffset } from "./plan.js";

const WHOLE_LENGTH = planLength || resolution;
/** A few steps of the data. Offsets have 53 bits, so a huge plan stops sooner. */
const SHORTEST_LENGTH = clamp(4 * resolution, WHOLE_LENGTH / 2 ** 44, WHOLE_LENGTH);

export class TimeWindow {
  origin = origin;
  low = 0;
  length = WHOLE_LENGTH;

  constructor(onChange) {
    this.onChange = onChange;
  }

  get isWhole() {
    return this.length === WHOLE_LENGTH;
  }

  get isShortest() {
    return this.length === SHORTEST_LENGTH;
  }

  fractionAt(offset) {
    return (offset - this.low) / this.length;
  }

  offsetAt(fraction) {
    return this.low + fraction * this.length;
  }

  shows(job) {
    return endOffset[job] >= this.low && startOffset[job] <= this.low + this.length;
  }

  /** Shows about `length`, with `offset` at this `fraction` of the way along if it can. */
  place(offset, fraction, length = this.length) {
    this.length = clamp(length, SHORTEST_LENGTH, WHOLE_LENGTH);
    this.low = clamp(offset - fraction * this.length, 0, WHOLE_LENGTH - this.length);
    this.onChange();
  }

  /** Moves by a fraction of its length. */
  pan(fraction) {
    this.place(this.offsetAt(fraction), 0);
  }

  /** Multiplies the length, and keeps `offset` where it is. */
  zoom(factor, offset) {
    this.place(offset, this.fractionAt(offset), this.length * factor);
  }

  reveal(job) {
    if (!this.shows(job)) this.place(startOffset[job], 0.3);
  }

  /** Shows all of these jobs. It stays still while they fit well, so that scrolling is calm. */
  frame(jobs) {
    const first = Math.min(...jobs.map((job) => startOffset[job]));
    const last = Math.max(...jobs.map((job) => endOffset[job]));
    const fits = first >= this.low && last <= this.low + this.length;
    const isTight = this.isShortest || last - first >= this.length / 3;
    if (!fits || !isTight) this.place((first + last) / 2, 0.5, (last - first) * 1.5);
  }
}
