// Small helpers for the page. Users' text reaches it only as text nodes, or through `fillText`.

export const byId = (id) => document.getElementById(id);

export const clamp = (value, low, high) => Math.max(low, Math.min(value, high));

export const percent = (fraction) => `${100 * fraction}%`;

export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export const span = (className, ...children) => element("span", { className }, ...children);

export function button(text, onclick, properties = {}) {
  return element("button", { type: "button", onclick, ...properties }, text);
}

/** Unlike a button, it wraps with the sentence that it is in. */
export function link(content, follow) {
  const onclick = (event) => {
    event.preventDefault();
    follow();
  };
  return element("a", { href: "#", onclick }, content);
}

/** Calls the handler that `actions` has for a key that is pressed in `node`. */
export function onKeys(node, actions) {
  node.addEventListener("keydown", (event) => {
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}

/** Calls `update` before the first paint, and whenever the width of `node` changes. */
export function onWidth(node, update) {
  let width = 0;
  new ResizeObserver(() => {
    if (node.clientWidth === width || !node.clientWidth) return;
    width = node.clientWidth;
    update();
  }).observe(node);
}
