// Jobs' names. They wrap and are not cut, unless they are very long, and then they keep both ends.

import { element, span } from "./dom.js";
import { MILESTONES, plan, unpack } from "./plan.js";

/** In characters as a reader counts them. */
const LONGEST_NAME = 200;

const sharesNameFlags = unpack(plan.sharesName);
const segmenter = new Intl.Segmenter();

export const nameOf = (job) => (!plan.rulesAsLabels && plan.labels[job]) || plan.ids[job];

/** Whether it takes the id to tell this job from another. */
export const sharesName = (job) => sharesNameFlags[job] === 1;

/** For where there can only be text. */
export const plainName = (job) =>
  sharesName(job) ? `${nameOf(job)} · id ${plan.ids[job]}` : nameOf(job);

export const laneName = (index) => (index === MILESTONES ? "Milestones" : `Machine ${index - 1}`);

/** The characters as a reader counts them, so that no cut splits an emoji or drops an accent. */
export function charactersOf(text) {
  const enough = 16 * LONGEST_NAME;
  const ends = text.length > 2 * enough ? text.slice(0, enough) + text.slice(-enough) : text;
  return Array.from(segmenter.segment(ends), (piece) => piece.segment);
}

/** Keeps `kept` of the characters: more from the end, where paths and targets differ. */
export function elided(characters, kept) {
  const head = Math.floor(kept * 0.4);
  return `${characters.slice(0, head).join("")}…${characters.slice(head - kept).join("")}`;
}

/** Text in its own direction, which may wrap after a slash or an underscore. */
function isolated(text) {
  const characters = text.length > LONGEST_NAME ? charactersOf(text) : [];
  const shown = characters.length > LONGEST_NAME ? elided(characters, LONGEST_NAME) : text;
  const pieces = shown.split(/(?<=[/_])(?=[a-z\d])/i).flatMap((piece) => [element("wbr"), piece]);
  return element("bdi", {}, ...pieces.slice(1));
}

export function nameNode(job, withId = sharesName(job)) {
  const node = span("name", isolated(nameOf(job)));
  if (withId) node.append(" ", span("id", "id ", isolated(plan.ids[job])));
  return node;
}
