import { cssColor, hexOf, rgbOf } from "../core/pixels.js";
import { div, h } from "./dom.js";
import { typed } from "./editors.js";

const SWATCHES = {
  Red: "#ff0000",
  Amber: "#ff9000",
  Yellow: "#ffe000",
  Green: "#00ff00",
  Cyan: "#00e0ff",
  Blue: "#0000ff",
  Magenta: "#ff00c0",
  White: "#ffffff",
};

/** @param {number[]} rgb */
function hueOf([r, g, b]) {
  const high = Math.max(r, g, b);
  const spread = high - Math.min(r, g, b);
  const sixths = high === r ? (g - b) / spread : high === g ? 2 + (b - r) / spread : 4 + (r - g) / spread;
  return (60 * sixths + 360) % 360;
}

/**
 * Keeps a colour's strength and paleness. A grey has no hue to turn, and becomes the pure colour.
 * @param {number[]} rgb
 * @param {number} hue
 */
function withHue(rgb, hue) {
  const isGrey = Number.isNaN(hueOf(rgb));
  const [low, high] = isGrey ? [0, 255] : [Math.min(...rgb), Math.max(...rgb)];
  const sixths = [5, 3, 1].map((offset) => (offset + hue / 60) % 6);
  return sixths.map((sixth) => high - (high - low) * Math.max(0, Math.min(sixth, 4 - sixth, 1)));
}

/** @type {Editor<string>} The system's picker, a hue strip, a box for any form of colour, and some favourites. */
export function colorEditor(label, emit) {
  /** @param {string} color */
  const show = (color) => {
    well.value = cssColor(color);
    box.show(color);
    const degrees = hueOf(rgbOf(color));
    if (Math.abs(degrees - hue.valueAsNumber) > 2) hue.valueAsNumber = degrees;
    for (const swatch of swatches) swatch.ariaPressed = String(swatch.value === color);
  };
  /** @param {string} color */
  const choose = (color) => {
    show(color);
    emit(color);
  };
  const well = h("input", { type: "color", "aria-label": label });
  well.oninput = () => choose(well.value);
  const hue = h("input", { type: "range", class: "hue", max: 359, value: 0, "aria-label": `${label}, hue` });
  hue.oninput = () => choose(hexOf(withHue(rgbOf(well.value), hue.valueAsNumber)));
  const text = h("input", { type: "text", class: "code", spellcheck: "false", autocapitalize: "off" });
  text.ariaLabel = `${label}, by code or name`;
  const box = typed(text, emit);
  const swatches = Object.entries(SWATCHES).map(([name, value]) => {
    const swatch = h("button", {
      type: "button",
      class: "swatch",
      value,
      "aria-label": name,
      onclick: () => choose(value),
    });
    swatch.style.background = value;
    return swatch;
  });
  return { element: div("color", well, hue, text, div("swatches", ...swatches)), show };
}
