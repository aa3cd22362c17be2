import { div, h, span } from "./dom.js";
import { typed } from "./editors.js";

/** @typedef {{from: number, to: number, step: number, value(at: number): number, place(value: number): number}} Scale */

/**
 * A range such as 1 ms to an hour is no use laid out evenly. The slider covers the part round the
 * default, on a curve, and the box beside it takes the whole range.
 * @param {Param} param
 * @returns {Scale}
 */
function scaleOf({ type, unit, min = 0, max = 1, default: usual = 0 }) {
  const isWhole = type === "int";
  /** @type {(value: (at: number) => number, place: Scale["place"], from?: number) => Scale} */
  const curve = (value, place, from = 0) => ({
    from,
    to: 1,
    step: 0.01,
    value: (at) => Math.min(max, Math.max(min, isWhole ? Math.round(value(at)) : Number(value(at).toPrecision(2)))),
    place,
  });
  if (min < 0 && max >= 10) {
    const reach = Math.min(max, 6.25 * Math.max(1, Math.abs(usual)));
    return curve(
      (at) => reach * at * Math.abs(at),
      (value) => Math.sign(value) * Math.sqrt(Math.abs(value) / reach),
      -1,
    );
  }
  if (!(isWhole && max <= 100) && min > 0 && max / min >= 50) {
    const [low, high] = usual ? [Math.max(min, usual / 20), Math.min(max, usual * 20)] : [min, max];
    return curve(
      (at) => low * (high / low) ** at,
      (value) => Math.log(value / low) / Math.log(high / low),
    );
  }
  if (!isWhole && min === 0 && max > 16 && unit !== "%" && unit !== "mA") {
    const reach = Math.min(max, Math.max(10000, 20 * usual));
    return curve(
      (at) => reach * at * at,
      (value) => Math.sqrt(value / reach),
    );
  }
  const step = isWhole ? 1 : 10 ** Math.floor(Math.log10((max - min) / 50));
  return { from: min, to: max, step: unit === "%" ? 1 : step, value: (at) => at, place: (value) => value };
}

/**
 * @param {Param} param
 * @returns {Editor<number>}
 */
export const sliderEditor = (param) => (label, emit) => {
  const scale = scaleOf(param);
  const unit = { pixels: "px", us: "µs" }[param.unit ?? ""] ?? param.unit ?? "";
  const range = h("input", { type: "range", min: scale.from, max: scale.to, step: scale.step, "aria-label": label });
  const number = h("input", {
    type: "number",
    step: param.type === "int" ? 1 : "any",
    "aria-label": `${label}, exactly`,
  });
  const box = typed(number, (text) => text && emit(Number(text)));
  /** @param {number} value */
  const show = (value) => {
    // Several places can round to one value, and the arrow keys must get past them.
    if (scale.value(range.valueAsNumber) !== value) range.valueAsNumber = scale.place(value);
    range.style.setProperty("--share", String((range.valueAsNumber - scale.from) / (scale.to - scale.from)));
    range.ariaValueText = `${value} ${unit}`.trim();
    box.show(String(value));
  };
  range.oninput = () => {
    const value = scale.value(range.valueAsNumber);
    show(value);
    emit(value);
  };
  return { element: div("slider", range, span("readout", number, unit && span("unit", unit))), show };
};

/** @type {Editor<number>} From 0 to 1, shown in per cent. */
export function shareEditor(label, emit) {
  const slider = sliderEditor({ name: label, type: "number", min: 0, max: 100, unit: "%" });
  const { element, show } = slider(label, (value) => emit(Number((value / 100).toPrecision(6))));
  return { element, show: (share) => show(Number((share * 100).toFixed(1))) };
}
