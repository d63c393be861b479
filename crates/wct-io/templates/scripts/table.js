// The table of jobs, with a bar of the timeline in each row.

import { drawAxis } from "./axis.js";
import { button, byId, clamp, element, onKeys, onWidth } from "./dom.js";
import { filters, query } from "./filters.js";
import { addGestures } from "./gestures.js";
import { LongList, ROWS_KEPT } from "./long-list.js";
import { nameOf, sharesName } from "./names.js";
import { NONE, onPick, pick, picked } from "./picking.js";
import { endOffset, jobCount, plan, startOffset } from "./plan.js";
import { drawBar, headerRow, jobRow, keyItems, sizeNames } from "./rows.js";
import { isFoundByName } from "./search.js";
import { TimeWindow } from "./time-window.js";

const ROWS_IN_A_PAGE = 10;

export class JobTable {
  #scroller = byId("scroller");
  #axis = element("div", { className: "axis" });
  #view = new TimeWindow(() => this.#drawTimeline());
  /** While it is pressed, the timeline frames the rows in view. */
  #follow = button("Follow rows", () => this.#setFollowing(this.#follow.ariaPressed !== "true"));
  /** During a search: the `job` to go back to when it is cleared, and the `top` of its row. */
  #anchor = null;
  #list;
  #updateButtons;
  #resetFilters;

  constructor() {
    const isLong = jobCount > ROWS_KEPT;
    byId("head").append(Object.assign(headerRow("Job", this.#axis), { ariaRowIndex: 1 }));
    byId("key").append(...keyItems());
    sizeNames(byId("jobs"));
    if (isLong) byId("table-zoom").append(this.#follow);
    this.#follow.ariaPressed = isLong;
    this.#list = new LongList({
      scroller: this.#scroller,
      header: byId("head"),
      body: byId("rows"),
      hasOwnScrollbar: isLong,
      makeRow: (job, index) => this.#row(job, index),
      onScroll: () => this.#rowsChanged(),
    });
    this.#updateButtons = addGestures({
      view: this.#view,
      surface: this.#scroller,
      axis: this.#axis,
      toolbar: byId("table-zoom"),
      centre: () => this.#zoomCentre(),
      onMove: () => this.#setFollowing(false),
    });
    this.#resetFilters = filters((jobs) => this.#show(jobs));
    this.#listenForKeys();
    onWidth(this.#axis, () => this.#drawTimeline());
    onPick((source) => this.#showPicked(source));
  }

  /** Brings the picked job's row into view, even if the filters had left it out. */
  goToPicked() {
    if (!this.#list.items.includes(picked)) this.#resetFilters(null);
    this.#scroller.focus({ preventScroll: true });
    pick(picked, "table");
  }

  #showPicked(source) {
    const index = this.#list.items.indexOf(picked);
    // The table stays where it is while links are followed in the details.
    if (index >= 0 && source !== "detail") {
      this.#list.reveal(index, source === "table");
      this.#view.reveal(picked);
      if (query()) this.#anchor = this.#anchorAt(index);
    }
    this.#rowsChanged();
  }

  #row(job, index) {
    const isFoundById = nameOf(job) !== plan.ids[job] && !isFoundByName(job, query());
    const row = jobRow(job, this.#view, sharesName(job) || isFoundById);
    const onclick = () => pick(job, "table");
    return Object.assign(row, { id: `job-${job}`, ariaRowIndex: index + 2, onclick });
  }

  #jobsInView() {
    return this.#list.indicesInView().map((index) => this.#list.items[index]);
  }

  #show(jobs) {
    const list = this.#list;
    const index = query() ? -1 : jobs.indexOf(this.#anchor?.job);
    const place = index >= 0 ? { index, top: this.#anchor.top } : undefined;
    this.#anchor = query() ? (this.#anchor ?? this.#anchorAt(list.indicesInView()[0])) : null;
    list.show(jobs, place);
    if (!place && byId("jobs").getBoundingClientRect().top < 0 && !list.hasOwnScrollbar) {
      byId("jobs").scrollIntoView();
    }
    if (query()) (list.rows[0] ?? byId("no-match")).scrollIntoView({ block: "nearest" });
    this.#scroller.ariaRowCount = jobs.length + 1;
    this.#rowsChanged();
  }

  #anchorAt(index) {
    return { job: this.#list.items[index], top: this.#list.placeOf(index)?.top };
  }

  #rowsChanged() {
    for (const row of this.#list.rows) row.ariaSelected = row.id === `job-${picked}`;
    this.#scroller.setAttribute("aria-activedescendant", byId(`job-${picked}`)?.id ?? "");
    const jobs = this.#follow.ariaPressed === "true" ? this.#jobsInView() : [];
    if (jobs.length) this.#view.frame(jobs);
  }

  #setFollowing(isFollowing) {
    this.#follow.ariaPressed = isFollowing;
    if (isFollowing) this.#rowsChanged();
  }

  /** The picked job if it is in view, or else the middle one of the rows. */
  #zoomCentre() {
    const jobs = this.#jobsInView().filter((job) => this.#view.shows(job));
    const job = jobs.includes(picked) ? picked : jobs[Math.floor(jobs.length / 2)];
    if (job === undefined) return this.#view.offsetAt(0.5);
    const middle = (startOffset[job] + endOffset[job]) / 2;
    return clamp(middle, this.#view.offsetAt(0), this.#view.offsetAt(1));
  }

  #drawTimeline() {
    const { rows, items, first } = this.#list;
    drawAxis(this.#axis, this.#view, this.#axis.clientWidth || 1, this.#scroller);
    for (const [offset, row] of rows.entries()) drawBar(row, items[first + offset], this.#view);
    this.#updateButtons();
  }

  #listenForKeys() {
    const pickRow = (index) => {
      const { items } = this.#list;
      if (items.length) pick(items[clamp(index, 0, items.length - 1)], "table");
    };
    const stepBy = (rows) => () => {
      const index = this.#list.items.indexOf(picked);
      pickRow(index < 0 ? (this.#list.indicesInView()[0] ?? 0) : index + rows);
    };
    const enterTable = () => {
      if (this.#list.items.length) this.#scroller.focus({ preventScroll: true });
      pickRow(0);
    };
    onKeys(byId("search"), { ArrowDown: enterTable, Enter: enterTable });
    onKeys(this.#scroller, {
      ArrowDown: stepBy(1),
      ArrowUp: stepBy(-1),
      PageDown: stepBy(ROWS_IN_A_PAGE),
      PageUp: stepBy(-ROWS_IN_A_PAGE),
      Home: () => pickRow(0),
      End: () => pickRow(Infinity),
      Enter: () => (picked === NONE ? stepBy(0)() : byId("detail").focus()),
      "/": () => byId("search").focus(),
    });
  }
}
