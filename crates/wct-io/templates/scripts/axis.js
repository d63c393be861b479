// Time axes: round ticks, worked out in integers so that their labels are exact at any zoom.

import { percent, span } from "./dom.js";
import { timeText } from "./numbers.js";
import { hasPresent, now, plan, resolution } from "./plan.js";

/** The width of a digit of a label, in pixels. */
const DIGIT_WIDTH = 7;

/** The least of 1, 2, 5, 10, 20 and so on that is at least `least`. */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= least);
}

/** The present, and the point after which work no longer pays, if the plan has them. */
const MOMENTS = [
  ...(hasPresent ? [{ name: "now", kind: "now", time: now }] : []),
  ...(plan.peak ? [{ name: "no longer pays", kind: "peak", time: BigInt(plan.peak.time) }] : []),
];

const fractionOf = (view, time) => (Number(time - view.origin) - view.low) / view.length;

/** The moments in `view`, each with the `fraction` of the way along at which it lies. */
export function momentsIn(view) {
  const placed = MOMENTS.map((moment) => ({ ...moment, fraction: fractionOf(view, moment.time) }));
  return placed.filter(({ fraction }) => fraction >= 0 && fraction <= 1);
}

/** Round times in `view` whose labels fit in `width` pixels, and the `gap` between their fractions. */
export function timeTicks(view, width) {
  const low = view.origin + BigInt(Math.ceil(view.low));
  const high = view.origin + BigInt(Math.floor(view.low + view.length));
  const stepFor = (digits) => {
    // A label at an end is pushed inwards by up to half its width.
    const room = digits * DIGIT_WIDTH + Math.max(30, (digits * DIGIT_WIDTH) / 2);
    const least = (view.length * room) / width;
    // Past 2^53 a power of ten is not exact as a Number, but it is as text.
    const [factor, zeros] = roundStep(Math.max(least, resolution)).toExponential(0).split("e");
    return BigInt(factor) * 10n ** BigInt(zeros);
  };
  const rough = stepFor(1);
  const step = stepFor(timeText((high / rough) * rough).length + 1);
  const ticks = [];
  for (let time = ((low + step - 1n) / step) * step; time <= high; time += step) {
    ticks.push({ label: timeText(time), fraction: fractionOf(view, time) });
  }
  if (!ticks.length) ticks.push({ label: timeText(low), fraction: fractionOf(view, low) });
  return { ticks, gap: Number(step) / view.length };
}

/** A label that is centred on its place, but stays between the ends of an axis of this width. */
function axisLabel(className, text, fraction, width) {
  const node = span(className, text);
  const half = (text.length * DIGIT_WIDTH) / 2;
  node.style.left = percent(fraction);
  if (fraction * width < half - DIGIT_WIDTH) node.classList.add("at-start");
  else if ((1 - fraction) * width < half - DIGIT_WIDTH) node.classList.add("at-end");
  return node;
}

/** Labels `node`, and gives the rows in `body`, if any, the places of their grid lines. */
export function drawAxis(node, view, width, body = node) {
  const { ticks, gap } = timeTicks(view, width);
  const moments = momentsIn(view);
  const title = span("axis-title", plan.unit ? `Time (${plan.unit})` : "Time");
  title.classList.toggle(
    "at-far-end",
    moments.some(({ fraction }) => fraction < 0.5),
  );
  node.replaceChildren(
    title,
    ...ticks.map(({ label, fraction }) => axisLabel("tick", label, fraction, width)),
    ...moments.map(({ name, kind, fraction }) =>
      axisLabel(`moment ${kind}`, name, fraction, width),
    ),
  );
  body.style.setProperty("--first-tick", percent(ticks[0].fraction));
  body.style.setProperty("--tick-gap", percent(gap));
  return ticks;
}
