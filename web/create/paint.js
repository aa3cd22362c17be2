import { rgbOf } from "../core/pixels.js";
import { info } from "../core/store.js";
import { attempt, button } from "../ui/button.js";
import { card, guarded } from "../ui/card.js";
import { colorEditor } from "../ui/color.js";
import { contextOf, div, h, hint } from "../ui/dom.js";
import { radioEditor } from "../ui/editors.js";
import { field } from "../ui/field.js";
import { painting } from "./painting.js";

const CLEAR = [0, 0, 0, 0];

/** @param {string} text Any opaque colour that CSS knows. */
function hexFromCss(text) {
  const context = Object.assign(contextOf(h("canvas")), { fillStyle: "transparent" });
  context.fillStyle = text;
  if (!context.fillStyle.startsWith("#"))
    throw new Error(`“${text}” is not a colour; give a code such as #ff8000, or a CSS name`);
  return context.fillStyle;
}

export function paintCard() {
  let color = "#ffffff";
  let mode = "Brush";
  const picture = painting((send) => attempt(element, send));
  const rgba = () => [...rgbOf(color), 255];
  /** @type {Part<string>} */
  const colorField = field("Colour", colorEditor, (text) => colorField.show((color = hexFromCss(text))));
  /** @type {Part<string>} */
  const modeField = field("Tool", radioEditor(["Brush", "Eraser"]), (chosen) => modeField.show((mode = chosen)));
  colorField.show(color);
  modeField.show(mode);
  /** @param {number[]} value */
  const flood = (value) => {
    picture.begin();
    picture.put(info.value.pixels, value);
  };
  const actions = div(
    "cluster ruled",
    button("Undo", picture.undo, "undo"),
    button("Fill", () => flood(rgba())),
    button("Clear", () => flood(CLEAR)),
  );
  const about = hint("Draw on the matrix. The effects go on under your strokes.");
  const element = card("Paint", null, about, guarded(div("fields", modeField.element, colorField.element), actions));
  /** @type {Tool} */
  const tool = {
    hint: "Draw on the LEDs",
    drags: true,
    use(led, isFirst) {
      if (isFirst) picture.begin();
      picture.put([led], mode === "Brush" ? rgba() : CLEAR);
    },
  };
  return { element, tool };
}
