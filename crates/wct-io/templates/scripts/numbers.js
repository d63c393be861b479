// Numbers as text, in the user's units and with the digits that the terminal shows.

import { blockDuration, blockWeight, plan } from "./plan.js";

/** An integer that stands for a decimal of `scale` places, in full. */
export function decimalText(value, scale) {
  if (value < 0) return `-${decimalText(-value, scale)}`;
  if (scale < 0) return String(BigInt(value) * 10n ** BigInt(-scale));
  const digits = String(value).padStart(scale + 1, "0");
  const whole = digits.slice(0, digits.length - scale);
  const fraction = digits.slice(digits.length - scale).replace(/0+$/, "");
  return fraction ? `${whole}.${fraction}` : whole;
}

/** Like `decimalText`, with commas between thousands. */
export function grouped(value, scale = 0) {
  return decimalText(value, scale).replace(/\d+/, (whole) =>
    whole.replace(/\B(?=(\d{3})+$)/g, ","),
  );
}

export const counted = (count, noun) => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
export const timeText = (time) => grouped(time, plan.timeScale);
export const weightText = (value) => grouped(value, plan.weightScale);

/** A time for a sentence: "1 day", "2.5 days", or "3" if the jobs have no unit. */
export function spokenTime(time) {
  const text = timeText(time);
  return plan.unit ? `${text} ${text === "1" ? plan.singularUnit : plan.unit}` : text;
}

export const timeUnit = plan.unit || "time";
export const priorityUnit = `weight / ${plan.singularUnit || "time"}`;

/** A block's weight per unit of time. It is infinite if the block takes none. */
export function priorityOf(index) {
  const value = Number(blockWeight[index]) / 10 ** plan.weightScale;
  return value && value / (Number(blockDuration[index]) / 10 ** plan.timeScale);
}

/** Like `toFixed`, but a tie goes to the even digit, as in Rust. */
function toFixedEven(size, places) {
  if (size >= 1e21) return String(BigInt(size));
  const allDigits = size.toFixed(100);
  const cut = allDigits.indexOf(".") + 1 + places;
  const kept = allDigits.slice(0, cut).replace(/\.$/, "");
  const roundsDown = /^50*$/.test(allDigits.slice(cut)) && Number(kept.at(-1)) % 2 === 0;
  return roundsDown ? kept : size.toFixed(places);
}

/** About three digits. The twin of `rounded` in write/table.rs. */
export function priorityText(index) {
  const value = priorityOf(index);
  if (value === Infinity) return "∞";
  if (value === 0) return "0";
  const places = Math.max(2 - Math.floor(Math.log10(Math.abs(value))), 0);
  return `${value < 0 ? "-" : ""}${toFixedEven(Math.abs(value), places)}`;
}
