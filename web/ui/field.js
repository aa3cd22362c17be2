import { latest } from "../core/latest.js";
import { attempt } from "./button.js";
import { h, newId, span } from "./dom.js";

/**
 * A labelled control that acts as it moves. While its changes are on their way it ignores the daemon's
 * values, which are older. A refused text stays, to be corrected; other refused values spring back.
 * @template T
 * @param {string} label
 * @param {Editor<T>} editor
 * @param {(value: T) => unknown} send
 * @param {string} [help]
 * @returns {Part<T>}
 */
export function field(label, editor, send, help) {
  /** @type {T | undefined} */
  let known;
  let isRefused = false;
  const catchUp = () => {
    const isCorrecting =
      isRefused && element.querySelector("textarea:focus, input:is([type=text], [type=number]):focus");
    if (known !== undefined && !sender.busy && !isCorrecting) inputs.show(known);
  };
  const sender = latest(
    async (/** @type {T} */ value) => (isRefused = !(await attempt(element, () => send(value)))),
    catchUp,
  );
  const inputs = editor(label, sender.push);
  const element = h("div", { class: "field" }, span("label", label), inputs.element);
  if (help) {
    const id = newId();
    element.append(h("p", { class: "hint", id }, help));
    element.querySelector("input, select, textarea")?.setAttribute("aria-describedby", id);
  }
  return {
    element,
    show(value) {
      known = value;
      catchUp();
    },
  };
}
