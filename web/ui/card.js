// The page's furniture.
import { readOnly } from "../core/store.js";
import { attempt, button } from "./button.js";
import { div, h, newId, span } from "./dom.js";

/**
 * @param {string | HTMLElement} title
 * @param {Child} beside What stands at the other end of the heading.
 * @param {Child[]} children
 */
export function card(title, beside, ...children) {
  const id = newId();
  const head = div("card-head", h("h2", { id }, title), beside);
  return h("section", { class: "card", "aria-labelledby": id, tabindex: -1 }, head, ...children);
}

/** @type {(...children: Child[]) => HTMLElement} Controls that a read-only token cannot use. */
export const guarded = (...children) =>
  h("fieldset", { class: "guarded", role: "none", disabled: readOnly.value }, ...children);

readOnly.watch((isReadOnly) => {
  for (const group of document.querySelectorAll("fieldset.guarded")) group.toggleAttribute("disabled", isReadOnly);
});

/**
 * A state in a word, behind a small lamp.
 * @param {string} text
 * @param {"good" | "warn" | "bad" | "idle"} tone
 */
export const lamp = (text, tone) => span(`lamp ${tone}`, text);

/** @param {Record<string, Child>} entries Those without a value are left out. */
export const facts = (entries) =>
  h(
    "dl",
    { class: "facts" },
    ...Object.entries(entries).map(([name, value]) => value && h("div", {}, h("dt", {}, name), h("dd", {}, value))),
  );

/** @type {(label: string, input: HTMLElement) => HTMLElement} */
export const labelled = (label, input) => h("label", { class: "labelled" }, span("label", label), input);

/**
 * @param {string} title
 * @param {() => unknown} onOpen
 * @param {Child[]} children
 */
export function fold(title, onOpen, ...children) {
  const element = h("details", { class: "fold field" }, h("summary", {}, title), ...children);
  element.ontoggle = () => element.open && attempt(element, onOpen);
  return element;
}

/**
 * Opens a form over the page. It stays open, with the error in it, until `submit` works.
 * @param {string} title
 * @param {string} verb
 * @param {Child[]} children
 * @param {() => unknown} submit
 * @param {{required?: boolean}} [options] A required form cannot be dismissed.
 */
export function openForm(title, verb, children, submit, { required = false } = {}) {
  const id = newId();
  const cancel = !required && button("Cancel", () => dialog.close());
  const actions = div("actions", cancel, h("button", { class: "button primary" }, verb));
  const form = h("form", {}, h("h2", { id }, title), ...children, actions);
  const dialog = h("dialog", { "aria-labelledby": id }, form);
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (await attempt(form, submit)) dialog.close("done");
  };
  dialog.onclose = () => (required && !dialog.returnValue ? dialog.showModal() : dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return form;
}
