// Each machine's jobs over time, on a canvas. It paints only the lanes in view, and each pixel of
// those about once, however many jobs there are.

import { drawAxis, momentsIn } from "./axis.js";
import { colourOf } from "./colours.js";
import { byId, clamp, onWidth } from "./dom.js";
import { addGestures } from "./gestures.js";
import { charactersOf, elided, laneName, nameOf, plainName } from "./names.js";
import { NONE, onPick, pick, picked } from "./picking.js";
import { endOffset, isMilestone, lane, lanes, MILESTONES, startOffset } from "./plan.js";
import { TimeWindow } from "./time-window.js";

const LANE_ORDER = [...lanes.keys()];
const LANE_HEIGHT = lanes.size > 8 ? 24 : 34;
const MOST_LANES_IN_VIEW = 16.5;
const DIAMOND_RADIUS = 6;
/** A click this many pixels from a job still picks it. */
const REACH = 8;
const CAPTION_COLOUR = "#141821";

/** The first index in `jobs` at which `isReached` holds. It must hold from there on. */
function firstWhere(jobs, isReached) {
  let low = 0;
  let high = jobs.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isReached(jobs[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The jobs of a lane that touch these offsets. Within a lane, ends are in order too. */
function jobsBetween(jobs, low, high) {
  const first = firstWhere(jobs, (job) => endOffset[job] >= low);
  return jobs.slice(
    first,
    firstWhere(jobs, (job) => startOffset[job] > high),
  );
}

/** As much of the job's name as fits in `width`, or nothing if too little would be left. */
function caption(pen, job, width) {
  const name = plainName(job);
  const fits = (text) => pen.measureText(text).width <= width;
  if (name.length < width && fits(name)) return name;
  const characters = charactersOf(name);
  for (let kept = Math.min(characters.length - 1, Math.floor(width / 5)); kept >= 5; kept--) {
    // A few letters from both ends of a phrase say less than its first word.
    const keepsStart = kept < 16 && nameOf(job).includes(" ");
    const text = keepsStart ? `${characters.slice(0, kept).join("")}…` : elided(characters, kept);
    if (fits(text)) return text;
  }
  return "";
}

export class LaneChart {
  #box = byId("lanes");
  #canvas = byId("lanes-canvas");
  #axis = byId("lanes-axis");
  #pen = this.#canvas.getContext("2d");
  #view = new TimeWindow(() => this.#paint());
  /** Where the time axis lies on the canvas. */
  #left = 0;
  #width = 1;
  #updateButtons;

  constructor() {
    byId("lanes-extent").style.height = `${lanes.size * LANE_HEIGHT}px`;
    this.#box.style.height = `${Math.min(lanes.size, MOST_LANES_IN_VIEW) * LANE_HEIGHT}px`;
    this.#canvas.style.height = this.#box.style.height;
    this.#updateButtons = addGestures({
      view: this.#view,
      surface: this.#box,
      axis: this.#axis,
      toolbar: byId("lanes-zoom"),
      centre: () => this.#zoomCentre(),
    });
    this.#canvas.onclick = (event) => {
      // Another click goes on to the next of the milestones in one spot.
      const jobs = this.#jobsAt(event);
      if (jobs.length) pick(jobs[(jobs.indexOf(picked) + 1) % jobs.length], "lanes");
    };
    this.#canvas.onpointermove = (event) => {
      this.#canvas.title = this.#jobsAt(event).slice(0, 10).map(plainName).join("\n");
    };
    this.#box.onscroll = () => this.#paint();
    onWidth(this.#box, () => this.#paint());
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.#paint());
    onPick((source) => this.#showPicked(source));
  }

  #x(offset) {
    return this.#left + clamp(this.#view.fractionAt(offset), 0, 1) * this.#width;
  }

  #topOf(index) {
    return LANE_ORDER.indexOf(index) * LANE_HEIGHT - this.#box.scrollTop;
  }

  #zoomCentre() {
    const view = this.#view;
    if (picked !== NONE && view.shows(picked)) return Math.max(startOffset[picked], view.low);
    return view.offsetAt(view.low === 0 ? 0 : 0.5);
  }

  #showPicked(source) {
    if (picked !== NONE) {
      const top = this.#topOf(lane[picked]);
      this.#box.scrollTop += top - clamp(top, 0, this.#box.clientHeight - LANE_HEIGHT);
      this.#view.reveal(picked);
    }
    if (source === "lanes") this.#keepAboveDetails();
    this.#paint();
  }

  #keepAboveDetails() {
    const bottom = this.#box.getBoundingClientRect().top + this.#topOf(lane[picked]) + LANE_HEIGHT;
    const covered = bottom - byId("detail").getBoundingClientRect().top;
    if (covered > 0) scrollBy(0, covered + REACH);
  }

  /** The job nearest to the pointer, or all the milestones near it. */
  #jobsAt({ offsetX, offsetY }) {
    const index = LANE_ORDER[Math.floor((offsetY + this.#box.scrollTop) / LANE_HEIGHT)];
    const at = (x) => this.#view.offsetAt((x - this.#left) / this.#width);
    if (index === undefined || offsetX < this.#left - REACH) return [];
    const near = jobsBetween(lanes.get(index), at(offsetX - REACH), at(offsetX + REACH));
    if (index === MILESTONES || !near.length) return near;
    const distance = (job) =>
      Math.max(startOffset[job] - at(offsetX), at(offsetX) - endOffset[job]);
    return [near.reduce((best, job) => (distance(job) < distance(best) ? job : best))];
  }

  #paint() {
    const pen = this.#pen;
    const { clientWidth: width, clientHeight: height, scrollTop, offsetWidth } = this.#box;
    if (!width) return;
    const style = getComputedStyle(this.#box);
    const theme = (name) => style.getPropertyValue(`--${name}`);
    this.#axis.style.setProperty("--scrollbar", `${offsetWidth - width}px`);
    this.#left = this.#axis.getBoundingClientRect().left - this.#box.getBoundingClientRect().left;
    this.#width = this.#axis.clientWidth;
    this.#canvas.width = width * devicePixelRatio;
    this.#canvas.height = height * devicePixelRatio;
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = `12px ${style.fontFamily}`;
    pen.textBaseline = "middle";

    const rule = (fraction, colour, thickness) => {
      pen.fillStyle = theme(colour);
      pen.fillRect(Math.round(this.#left + fraction * this.#width), 0, thickness, height);
    };
    for (const tick of drawAxis(this.#axis, this.#view, this.#width))
      rule(tick.fraction, "line", 1);
    const firstRow = Math.floor(scrollTop / LANE_HEIGHT);
    for (const index of LANE_ORDER.slice(firstRow, firstRow + MOST_LANES_IN_VIEW + 2)) {
      this.#paintLane(index, theme);
    }
    for (const { fraction, kind } of momentsIn(this.#view)) rule(fraction, kind, 2);
    if (picked !== NONE && this.#view.shows(picked)) {
      this.#outline(picked, this.#topOf(lane[picked]));
      pen.strokeStyle = theme("text");
      pen.lineWidth = 2;
      pen.stroke();
    }
    this.#updateButtons();
  }

  #paintLane(index, theme) {
    const pen = this.#pen;
    const top = this.#topOf(index);
    const middle = top + LANE_HEIGHT / 2;
    pen.fillStyle = theme("muted");
    pen.fillText(laneName(index), 0, middle, this.#left - DIAMOND_RADIUS - 2);

    const jobs = jobsBetween(lanes.get(index), this.#view.offsetAt(0), this.#view.offsetAt(1));
    for (let at = 0; at < jobs.length; ) {
      const job = jobs[at];
      const left = this.#x(startOffset[job]);
      const right = this.#x(endOffset[job]);
      // Skips the jobs that end in pixels which this one covers.
      const covered = isMilestone(job) ? right + DIAMOND_RADIUS : Math.ceil(right);
      const next = firstWhere(jobs, (other) => this.#x(endOffset[other]) > covered);
      this.#outline(job, top);
      pen.fillStyle = colourOf(job);
      pen.fill();
      if (isMilestone(job)) {
        const room = (next < jobs.length ? this.#x(startOffset[jobs[next]]) : Infinity) - right;
        pen.fillStyle = theme("muted");
        if (next - at > 1 && room > 50) this.#writeBeside(`×${next - at}`, right, middle);
      } else if (right - left > 16) {
        pen.fillStyle = CAPTION_COLOUR;
        // The marks keep a right-to-left name in its own direction.
        pen.fillText(`\u2068${caption(pen, job, right - left - 9)}\u2069`, left + 4, middle);
      }
      at = Math.max(next, at + 1);
    }
  }

  #writeBeside(text, x, y) {
    const gap = DIAMOND_RADIUS + 3;
    const { width } = this.#pen.measureText(text);
    const hasRoom = x + gap + width < this.#box.clientWidth;
    this.#pen.fillText(text, hasRoom ? x + gap : x - gap - width, y);
  }

  /** Makes the job's bar or diamond the pen's path. */
  #outline(job, top) {
    const pen = this.#pen;
    const left = this.#x(startOffset[job]);
    const right = this.#x(endOffset[job]);
    pen.beginPath();
    if (isMilestone(job)) {
      for (const [dx, dy] of [
        [0, -1],
        [1, 0],
        [0, 1],
        [-1, 0],
      ]) {
        pen.lineTo(left + dx * DIAMOND_RADIUS, top + LANE_HEIGHT / 2 + dy * DIAMOND_RADIUS);
      }
      pen.closePath();
    } else if (right - left >= 3) {
      pen.roundRect(left, top + 2, right - left - 1, LANE_HEIGHT - 4, 3);
    } else {
      pen.rect(
        Math.floor(left),
        top + 2,
        Math.ceil(right) - Math.floor(left) || 1,
        LANE_HEIGHT - 4,
      );
    }
  }
}
