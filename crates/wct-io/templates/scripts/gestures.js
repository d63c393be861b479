// Moves and zooms a timeline: by dragging, the wheel, the keyboard and buttons.

import { button, clamp, onKeys } from "./dom.js";

const ZOOM_STEP = 2.5;
/** A pointer that has moved this many pixels is dragging, and does not click. */
const DRAG_DISTANCE = 5;

export const GESTURES_HINT = matchMedia("(pointer: coarse)").matches
  ? "Zoom with + and −, and drag sideways to move."
  : "Zoom with + and −, or Ctrl and the wheel. Drag to move.";

function listenForDrags(surface, axis, view, onMove) {
  let drag = null;
  let hasDragged = false;
  surface.addEventListener("pointerdown", (event) => {
    const isOnTimeline = event.target.closest(".timeline, canvas") && event.button === 0;
    drag = isOnTimeline ? { x: event.clientX, low: view.low } : null;
    hasDragged = false;
  });
  surface.addEventListener("pointermove", (event) => {
    if (!drag || !event.buttons) return;
    const distance = event.clientX - drag.x;
    if (!hasDragged && Math.abs(distance) < DRAG_DISTANCE) return;
    hasDragged = true;
    surface.setPointerCapture(event.pointerId);
    onMove();
    view.place(drag.low, distance / axis.clientWidth);
  });
  surface.addEventListener("pointerup", () => {
    drag = null;
  });
  surface.addEventListener(
    "click",
    (event) => hasDragged && event.stopImmediatePropagation(),
    true,
  );
}

function listenForWheel(surface, axis, view, onMove) {
  const turn = (event) => {
    const { left, width } = axis.getBoundingClientRect();
    const isZoom = event.ctrlKey || event.metaKey;
    const isPan = Math.abs(event.deltaX) > Math.abs(event.deltaY) && !view.isWhole;
    if (!isZoom && !isPan) return;
    event.preventDefault();
    onMove();
    const pointedAt = view.offsetAt(clamp((event.clientX - left) / width, 0, 1));
    if (isZoom) view.zoom(2 ** clamp(event.deltaY / 100, -1, 1), pointedAt);
    else view.pan(event.deltaX / width);
  };
  surface.addEventListener("wheel", turn, { passive: false });
}

/**
 * Lets the user move `view` in `surface`, where it spans the width of `axis`, and adds buttons to
 * `toolbar`. These zoom about the offset that `centre` gives. `onMove` comes before each change.
 * Returns a function to call when `view` has changed.
 */
export function addGestures({ view, surface, axis, toolbar, centre, onMove = () => {} }) {
  const zoomBy = (factor) => () => {
    onMove();
    view.zoom(factor, centre());
  };
  const panBy = (fraction) => () => {
    onMove();
    view.pan(fraction);
  };
  const zoomIn = button("+", zoomBy(1 / ZOOM_STEP), { ariaLabel: "Zoom in" });
  const zoomOut = button("−", zoomBy(ZOOM_STEP), { ariaLabel: "Zoom out" });
  const showAll = button("Whole plan", zoomBy(Infinity));
  toolbar.append(zoomIn, zoomOut, showAll);
  onKeys(surface, {
    "+": zoomIn.onclick,
    "=": zoomIn.onclick,
    "-": zoomOut.onclick,
    0: showAll.onclick,
    ArrowLeft: panBy(-0.2),
    ArrowRight: panBy(0.2),
  });
  listenForDrags(surface, axis, view, onMove);
  listenForWheel(surface, axis, view, onMove);

  // Not `disabled`, which would take the focus from a button as it is pressed.
  return () => {
    zoomIn.ariaDisabled = view.isShortest;
    zoomOut.ariaDisabled = view.isWhole;
    showAll.ariaDisabled = view.isWhole;
    surface.classList.toggle("zoomed", !view.isWhole);
  };
}
