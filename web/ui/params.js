// Turns a parameter table from the daemon into controls. Nothing here knows of any one effect.
import { images } from "../core/store.js";
import { labelOf } from "../core/words.js";
import { colorEditor } from "./color.js";
import { div } from "./dom.js";
import { jsonEditor, menuEditor, radioEditor, switchEditor, textEditor } from "./editors.js";
import { field } from "./field.js";
import { paletteEditor } from "./palette.js";
import { shareEditor, sliderEditor } from "./slider.js";

/** Choices of more letters than this do not fit side by side on a phone. */
const SEGMENT_LETTERS = 26;

/**
 * @param {Param} param
 * @returns {Editor<any>}
 */
function editorOf(param) {
  const { type, min, max, unit, choices = [] } = param;
  /** @param {string} choice */
  const face = (choice) => [`${choice} ${unit === "us" ? "µs" : (unit ?? "")}`.trim()];
  if (type === "number" && min === 0 && max === 1) return shareEditor;
  if (type === "number" || type === "int") return sliderEditor(param);
  if (type === "choice" && choices.join("").length <= SEGMENT_LETTERS) return radioEditor(choices, face);
  if (type === "choice") return menuEditor(() => choices.map((choice) => [choice]));
  if (type === "image") return menuEditor(() => [["", "None"], ...images.value.map(({ name }) => [name])]);
  return { bool: switchEditor, text: textEditor, color: colorEditor, palette: paletteEditor }[type] ?? jsonEditor;
}

/**
 * @param {Param[]} table
 * @param {(change: Record<string, unknown>) => unknown} send
 * @returns {Part<Record<string, unknown>>}
 */
export function paramControls(table, send) {
  const fields = table.map((param) => {
    /** @param {unknown} value */
    const sendOne = (value) => send({ [param.name]: value === "" && param.type !== "text" ? null : value });
    // A picker says all that the description of a colour or a palette does.
    const isPlain = ["color", "palette"].includes(param.name);
    const help = param.type === "image" ? "Drop a PNG or GIF on this page, or add one under Create" : param.description;
    return field(labelOf(param.name), editorOf(param), sendOne, isPlain ? "" : help);
  });
  return {
    element: div("fields", ...fields.map(({ element }) => element)),
    show: (values) => fields.forEach((control, i) => control.show(values[table[i].name] ?? "")),
  };
}
