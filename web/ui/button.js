// Buttons, and the errors that appear beside them.
import { capital } from "../core/words.js";
import { h } from "./dom.js";
import { icon } from "./icons.js";

/**
 * Puts a message at the end of the field, row or card that holds `anchor`.
 * @param {Element} anchor
 * @param {string} message Empty to take it away.
 */
export function report(anchor, message) {
  const holder = anchor.closest(".field, .item, form, .card, .master");
  holder?.querySelector(":scope > .error")?.remove();
  if (!message) return;
  // The daemon starts with the parameter's name, which beside its own control says nothing new.
  const words = holder?.matches(".field") ? message.replace(/^[\w.]+: /, "") : message;
  const error = h("p", { class: "error", role: "alert" }, /^\S+: /.test(words) ? words : capital(words));
  holder?.append(error);
  error.scrollIntoView({ block: "nearest" });
}

/**
 * @param {Element} anchor Where a failure is told.
 * @param {() => unknown} action
 * @returns {Promise<boolean>} Whether it worked.
 */
export async function attempt(anchor, action) {
  try {
    await action();
    report(anchor, "");
    return true;
  } catch (error) {
    report(anchor, /** @type {Error} */ (error).message);
    return false;
  }
}

/**
 * @param {string} label
 * @param {() => unknown} action
 * @param {import("./icons.js").IconName} [symbol]
 */
export function button(label, action, symbol) {
  const element = h("button", { type: "button", class: "button" }, symbol && icon(symbol), label);
  element.onclick = () => attempt(element, action);
  return element;
}

/**
 * @param {string} label
 * @param {() => unknown} action
 * @param {import("./icons.js").IconName} symbol
 */
export function iconButton(label, action, symbol) {
  const element = button("", action, symbol);
  return Object.assign(element, { className: "button bare", title: label, ariaLabel: label });
}

/**
 * Asks again before it acts, for what cannot be undone.
 * @param {string} name
 * @param {() => unknown} action
 */
export function deleteButton(name, action) {
  const element = iconButton(
    `Delete ${name}`,
    () => (element.classList.contains("armed") ? action() : arm(true)),
    "trash",
  );
  /** @param {boolean} isArmed */
  const arm = (isArmed) => {
    element.classList.toggle("armed", isArmed);
    element.ariaLabel = `${isArmed ? "Really delete" : "Delete"} ${name}`;
    element.replaceChildren(isArmed ? "Delete?" : icon("trash"));
    // Safari gives a button no focus at a click, and so would never blur it.
    if (isArmed) element.focus();
  };
  element.onblur = () => element.classList.contains("armed") && arm(false);
  return element;
}

/**
 * @param {string} label
 * @param {import("./icons.js").IconName} symbol
 * @param {string} accept
 * @param {(file: File) => unknown} take
 */
export function fileButton(label, symbol, accept, take) {
  const input = h("input", { type: "file", accept, class: "unseen" });
  input.onchange = () => {
    const file = input.files?.[0];
    if (file) attempt(input, () => take(file));
    input.value = "";
  };
  return h("label", { class: "button" }, icon(symbol), label, input);
}
