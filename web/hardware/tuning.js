// A chip's tuning and its registers, each fetched when it is unfolded.
import { call, onEvent } from "../core/rpc.js";
import { button } from "../ui/button.js";
import { facts, fold, guarded } from "../ui/card.js";
import { div, fill, hint } from "../ui/dom.js";
import { paramControls } from "../ui/params.js";

/** @type {Map<string, Part<Record<string, unknown>>>} By chip. */
const unfolded = new Map();
onEvent("chip.tuning", ({ name, tuning }) => unfolded.get(name)?.show(tuning));

/**
 * The table is the same for every model. This chip allows less.
 * @param {Param} param
 * @param {Chip} chip
 */
function narrowed(param, chip) {
  if (param.unit === "mA") return { ...param, max: chip.max_current_ma };
  return param.name === "lines" ? { ...param, max: chip.max_lines } : param;
}

/** @param {Chip} chip */
export function tuningFold(chip) {
  const { name } = chip;
  const holder = div("stack");
  /** @param {object} change */
  const send = async (change) => unfolded.get(name)?.show((await call("chip.set", { name, ...change })).tuning);
  const load = async () => {
    /** @type {{params: Param[], tuning: Record<string, unknown>}} */
    const { params, tuning } = await call("chip.get", { name });
    const table = params
      .map((param) => narrowed(param, chip))
      .sort((a, b) => Number(a.type === "json") - Number(b.type === "json"));
    const controls = paramControls(table, send);
    const reset = button(
      "Back to the configuration",
      () => send(Object.fromEntries(table.map((param) => [param.name, null]))),
      "undo",
    );
    unfolded.set(name, controls);
    controls.show(tuning);
    holder.replaceChildren(
      hint("Changes last until the next reload."),
      guarded(controls.element, div("cluster", reset)),
    );
  };
  return fold("Tuning", load, holder);
}

/** @param {Chip} chip */
export function registersFold({ name }) {
  const holder = div("registers");
  const load = async () => {
    const { fields } = await call("chip.registers", { name });
    fill(holder, facts(Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, String(value)]))));
  };
  return fold("Registers", load, holder);
}
