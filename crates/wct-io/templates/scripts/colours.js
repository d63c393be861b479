// A colour for each block. The hue goes from blue, which pays fastest, to amber, and neighbours
// differ in lightness. All are light enough for dark text, in either theme.

import { block, blockDuration, isPastPeak } from "./plan.js";

const GREY = "oklch(76% 0.01 260)";

const blockHues = (() => {
  const total = blockDuration.reduce((sum, value) => sum + Number(value), 0) || 1;
  let done = 0;
  return blockDuration.map((value, index) => {
    const along = (done / total + index / blockDuration.length) / 2;
    done += Number(value);
    return Math.round(265 - 210 * along);
  });
})();

/** Work that no longer pays is grey. */
export function colourOf(job) {
  if (isPastPeak(job)) return GREY;
  return `oklch(${block[job] % 2 ? 81 : 73}% 0.12 ${blockHues[block[job]]})`;
}
