// A list of any length, of which only the rows near the view exist. Rows may differ in height.
//
// Padding stands in for the other rows, by a guess at their height. Whenever the rows are renewed,
// the list is scrolled so that one of them stays where it was, and so the guess never shows.

import { clamp } from "./dom.js";

/** A list that is never longer than this has all its rows, and scrolls with the page. */
export const ROWS_KEPT = 100;
/** Rows are renewed when fewer than this many remain beyond the view. */
const ROWS_SPARE = 12;
/** Browsers cap the height of an element. */
const TALLEST = 8e6;

export class LongList {
  items = [];
  /** The index of the first row that exists. */
  first = 0;
  #rowHeight = 0;

  /** `header` sticks to the top of `scroller`, and `body` holds the rows. */
  constructor({ scroller, header, body, hasOwnScrollbar, makeRow, onScroll }) {
    Object.assign(this, { scroller, header, body, hasOwnScrollbar, makeRow });
    scroller.classList.toggle("own-scrollbar", hasOwnScrollbar);
    scroller.addEventListener("scroll", () => {
      this.#followScroll();
      onScroll();
    });
  }

  get rows() {
    return Array.from(this.body.children);
  }

  /** Shows other items, from the first or from a `place`. */
  show(items, place) {
    this.items = items;
    this.#rowHeight = 0;
    this.#renew(place?.index ?? 0);
    if (place) this.#scrollTo(place);
    else this.scroller.scrollTop = 0;
  }

  /** Where the row of this index is on the screen, if it exists. */
  placeOf(index) {
    const row = this.#rowAt(index);
    if (!row) return undefined;
    const base = this.hasOwnScrollbar ? this.scroller.getBoundingClientRect().top : 0;
    return { index, top: row.getBoundingClientRect().top - base };
  }

  indicesInView() {
    const top = this.header.getBoundingClientRect().bottom;
    const bottom = this.hasOwnScrollbar
      ? this.scroller.getBoundingClientRect().bottom
      : innerHeight;
    return this.rows.flatMap((row, index) => {
      const box = row.getBoundingClientRect();
      return box.bottom > top + 1 && box.top < bottom ? [this.first + index] : [];
    });
  }

  /** Scrolls the list, and with `pageToo` the page, as little as shows this row. */
  reveal(index, pageToo) {
    if (this.hasOwnScrollbar && !this.#rowAt(index)) {
      this.#renew(index);
      this.#scrollTo({ index, top: this.scroller.clientHeight / 4 });
    }
    if (pageToo) {
      this.#rowAt(index).scrollIntoView({ block: "nearest" });
    } else if (this.hasOwnScrollbar && !this.indicesInView().includes(index)) {
      this.#scrollTo({ index, top: this.scroller.clientHeight / 4 });
    }
  }

  #rowAt(index) {
    return this.body.children[index - this.first];
  }

  #renew(index) {
    const total = this.items.length;
    this.first = clamp(index - ROWS_KEPT * 0.35, 0, total - ROWS_KEPT);
    const kept = this.items.slice(this.first, this.first + ROWS_KEPT);
    const rows = kept.map((item, offset) => this.makeRow(item, this.first + offset));
    this.body.replaceChildren(...rows);
    if (!this.#rowHeight && total > ROWS_KEPT) {
      const height =
        rows.at(-1).getBoundingClientRect().bottom - rows[0].getBoundingClientRect().top;
      this.#rowHeight = Math.min(height / rows.length, TALLEST / total);
    }
    this.body.style.paddingTop = `${this.first * this.#rowHeight}px`;
    this.body.style.paddingBottom = `${(total - this.first - rows.length) * this.#rowHeight}px`;
  }

  #scrollTo({ index, top }) {
    const distance = this.placeOf(index).top - top;
    // Any scrolling by a script would end a flick on a touch screen.
    if (Math.abs(distance) >= 1)
      (this.hasOwnScrollbar ? this.scroller : window).scrollBy(0, distance);
  }

  #followScroll() {
    const total = this.items.length;
    const { scrollTop, scrollHeight, clientHeight } = this.scroller;
    const inView = this.indicesInView();
    const last = this.first + this.body.children.length - 1;
    if (total <= ROWS_KEPT) return;
    if (!inView.length) {
      // The scrollbar was dragged into the padding.
      const index = Math.round((scrollTop / (scrollHeight - clientHeight)) * (total - 1));
      const reached = clamp(index, 0, total - 1);
      this.#renew(reached);
      this.#scrollTo({ index: reached, top: this.header.offsetHeight });
      return;
    }
    const lacksEarlier = this.first > 0 && inView[0] - this.first < ROWS_SPARE;
    const lacksLater = last < total - 1 && last - inView.at(-1) < ROWS_SPARE;
    if (lacksEarlier || lacksLater) {
      const place = this.placeOf(inView[0]);
      this.#renew(place.index);
      this.#scrollTo(place);
    }
  }
}
