import { cssColor } from "../core/pixels.js";
import { palettes } from "../core/store.js";
import { iconButton } from "./button.js";
import { div, h, keyed, span } from "./dom.js";
import { radioEditor } from "./editors.js";

/** @typedef {string | {position: number, color: string}} Stop */

const OWN = "your own";
const MAX_STOPS = 16;

/** @param {Stop} stop */
const colorOf = (stop) => cssColor(typeof stop === "string" ? stop : stop.color);

/** @param {string} name */
const samplesOf = (name) => palettes.value.find((palette) => palette.name === name)?.colors;

/** @param {string} name */
function face(name) {
  const colors = samplesOf(name);
  const strip = span(colors ? "strip" : "strip own");
  if (colors) strip.style.background = `linear-gradient(90deg, ${colors.map(cssColor)})`;
  return [strip, name];
}

/** @type {Editor<string | Stop[]>} A palette by name, or stops of the user's own, which start from the named one. */
export function paletteEditor(label, emit) {
  /** @type {Stop[]} */
  let stops = [];
  /** @param {string | Stop[]} palette */
  const show = (palette) => {
    const isNamed = typeof palette === "string";
    stops = isNamed ? (samplesOf(palette) ?? ["#ffffff"]).filter((_, i) => i % 4 === 0) : palette;
    names.show(isNamed ? palette : OWN);
    own.hidden = isNamed;
    showWells([...stops.keys()]);
    fewer.disabled = stops.length === 1;
    more.disabled = stops.length === MAX_STOPS;
  };
  /** @param {string | Stop[]} palette */
  const choose = (palette) => {
    show(palette);
    emit(palette);
  };
  const choices = [...palettes.value.map(({ name }) => name), OWN];
  const names = radioEditor(choices, face)(label, (name) => choose(name === OWN ? stops : name));
  names.element.className = "palettes";
  const wells = div("cluster");
  const showWells = keyed(wells, String, (/** @type {number} */ i) => {
    const well = h("input", { type: "color", "aria-label": `${label}, colour ${i + 1}` });
    well.oninput = () => {
      const stop = stops[i];
      choose(stops.with(i, typeof stop === "string" ? well.value : { ...stop, color: well.value }));
    };
    return { element: well, show: () => (well.value = colorOf(stops[i])) };
  });
  const fewer = iconButton("Remove a colour", () => choose(stops.slice(0, -1)), "minus");
  const more = iconButton("Add a colour", () => choose([...stops, ...stops.slice(-1)]), "plus");
  const own = div("cluster", wells, fewer, more);
  return { element: div("stack", names.element, own), show };
}
