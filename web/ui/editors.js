// The plain editors: text, switches and choices.
import { div, h, newId, span } from "./dom.js";

/**
 * An input that acts on Enter or on leaving it, and is not overwritten while it is being typed in.
 * @param {HTMLInputElement | HTMLTextAreaElement} input
 * @param {(text: string) => void} commit
 * @returns {Part<string>}
 */
export function typed(input, commit) {
  let isDirty = false;
  input.oninput = () => (isDirty = true);
  input.onblur = () => (isDirty = false);
  input.onchange = () => {
    isDirty = false;
    commit(input.value);
  };
  return { element: input, show: (text) => isDirty || input.value === text || (input.value = text) };
}

/** @type {Editor<string>} */
export function textEditor(label, emit) {
  const input = h("input", { type: "text", "aria-label": label });
  input.oninput = () => emit(input.value);
  return { element: input, show: (text) => input.value === text || (input.value = text) };
}

/** @param {unknown} value As JSON, with spaces at which it can wrap. */
const oneLine = (value) => JSON.stringify(value, null, 1).replace(/(,?)\n */g, (_, comma) => comma && ", ");

/** @type {Editor<any>} For any type that has no editor of its own. What is not JSON goes as text, for the daemon to judge. */
export function jsonEditor(label, emit) {
  const area = h("textarea", { "aria-label": label, spellcheck: "false", rows: 1 });
  const box = typed(area, (text) => {
    try {
      emit(JSON.parse(text));
    } catch {
      emit(text);
    }
  });
  return {
    element: area,
    show(value) {
      const isTable = Array.isArray(value) && typeof value[0] === "object";
      const text = isTable ? `[${value.map(oneLine).join(",\n ")}]` : oneLine(value);
      box.show(text);
      area.rows = Math.min(8, Math.ceil(text.length / 36));
    },
  };
}

/** @type {Editor<boolean>} */
export function switchEditor(label, emit) {
  const input = h("input", { type: "checkbox", role: "switch", "aria-label": label });
  input.onchange = () => emit(input.checked);
  return { element: input, show: (isOn) => (input.checked = isOn) };
}

/**
 * @param {string[]} choices
 * @param {(choice: string) => Child[]} [face]
 * @returns {Editor<string>}
 */
export const radioEditor =
  (choices, face = (choice) => [choice]) =>
  (label, emit) => {
    const name = newId();
    const inputs = choices.map((value) =>
      h("input", { type: "radio", class: "unseen", name, value, onchange: () => emit(value) }),
    );
    const options = inputs.map((input) => h("label", {}, input, span("face", ...face(input.value))));
    const element = Object.assign(div("segments", ...options), { role: "radiogroup", ariaLabel: label });
    return { element, show: (value) => inputs.forEach((input) => (input.checked = input.value === value)) };
  };

/**
 * Gives a menu its options, if they have changed, and chooses one.
 * @param {HTMLSelectElement} select
 * @param {string[][]} options Each is a value, then its label if that differs.
 * @param {string} value It becomes an option if it is none, as a deleted preset or image does.
 */
export function setOptions(select, options, value) {
  const all = options.some(([known]) => known === value) ? options : [...options, [value]];
  const key = JSON.stringify(all);
  if (select.dataset.options !== key)
    select.replaceChildren(...all.map(([known, label]) => new Option(label ?? known, known)));
  select.dataset.options = key;
  if (select.value !== value) select.value = value;
  return select;
}

/**
 * @param {() => string[][]} options Asked at every showing.
 * @returns {Editor<string>}
 */
export const menuEditor = (options) => (label, emit) => {
  const select = h("select", { "aria-label": label });
  select.onchange = () => emit(select.value);
  return { element: select, show: (value) => setOptions(select, options(), value) };
};
