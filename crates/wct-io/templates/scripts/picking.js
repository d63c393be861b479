// The picked job, which all views share.

export const NONE = -1;

export let picked = NONE;

const pickListeners = [];

/** `source` is "table", "lanes", "summary", or "detail" for a link that was followed. */
export function pick(job, source) {
  picked = job;
  for (const listener of pickListeners) listener(source);
}

/** Listeners are called in the order in which they were added. */
export function onPick(listener) {
  pickListeners.push(listener);
}
