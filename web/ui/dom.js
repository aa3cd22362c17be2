// Builds elements. Text only ever becomes text nodes: nothing in the panel parses HTML.

/** @typedef {Record<string, string | number | boolean | null | undefined | (() => void)>} Attributes */

/** @param {Child[]} children */
const present = (children) => /** @type {(Node | string)[]} */ (children.filter(Boolean));

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes A function listens to the event that follows "on".
 * @param {Child[]} children
 */
function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (value === true) element.setAttribute(name, "");
    else if (value || value === 0 || value === "") element.setAttribute(name, String(value));
  }
  element.append(...present(children));
  return element;
}

/** @type {<K extends keyof HTMLElementTagNameMap>(tag: K, attributes?: Attributes, ...children: Child[]) => HTMLElementTagNameMap[K]} */
export const h = (tag, attributes = {}, ...children) => build(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes?: Attributes, ...children: Child[]) => SVGElement} */
export const svg = (tag, attributes = {}, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @type {(classes: string, ...children: Child[]) => HTMLElement} */
export const div = (classes, ...children) => h("div", { class: classes }, ...children);

/** @type {(classes: string, ...children: Child[]) => HTMLElement} */
export const span = (classes, ...children) => h("span", { class: classes }, ...children);

/** @type {(...children: Child[]) => HTMLElement} */
export const hint = (...children) => h("p", { class: "hint" }, ...children);

let lastId = 0;
export const newId = () => `id${++lastId}`;

/**
 * Replaces an element's children, unless they would be the same: a screen reader keeps its place, and a
 * selection stays. For content without listeners.
 * @param {Element} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  const fresh = /** @type {Element} */ (element.cloneNode());
  fresh.append(...present(children));
  if (!fresh.isEqualNode(element)) element.replaceChildren(...fresh.childNodes);
}

/**
 * Keeps one part for each item, so that a list can change under a finger or the keyboard's focus.
 * @template T
 * @param {HTMLElement} container
 * @param {(item: T, index: number) => string} keyOf
 * @param {(item: T) => Part<T>} create
 * @returns {(items: T[]) => void}
 */
export function keyed(container, keyOf, create) {
  /** @type {Map<string, Part<T>>} */
  let parts = new Map();
  return (items) => {
    const focused = /** @type {HTMLElement} */ (document.activeElement);
    const hadFocus = container.contains(focused);
    const before = parts;
    parts = new Map(items.map((item, i) => [keyOf(item, i), before.get(keyOf(item, i)) ?? create(item)]));
    for (const [key, part] of before) if (!parts.has(key)) part.element.remove();
    [...parts.values()].forEach((part, i) => {
      if (container.children[i] !== part.element) container.insertBefore(part.element, container.children[i] ?? null);
      part.show(items[i]);
    });
    if (!hadFocus || document.activeElement === focused) return;
    (focused.isConnected ? focused : container.closest("section"))?.focus({ preventScroll: true });
  };
}

/** @param {HTMLCanvasElement} canvas */
export const contextOf = (canvas) => /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
