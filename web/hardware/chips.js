import { call } from "../core/rpc.js";
import { watchAll } from "../core/signal.js";
import { info, status } from "../core/store.js";
import { capital, count, faultText } from "../core/words.js";
import { outlineOnHover } from "../stage/marks.js";
import { button } from "../ui/button.js";
import { card, facts, guarded, lamp } from "../ui/card.js";
import { div, fill, h, keyed, span } from "../ui/dom.js";
import { registersFold, tuningFold } from "./tuning.js";

const SIM_FAULTS = {
  brown_out: "Brown-out",
  glitch: "Glitch",
  hang: "Hang",
  unplug: "Unplug",
  plug: "Plug in",
  mend: "Mend LEDs",
};
const LISTED_FAULTS = 8;

/** @param {ChipHealth} health */
function stateOf({ state, testing, faults }) {
  if (state === "offline") return lamp("Offline", "bad");
  if (testing) return lamp("Testing", "warn");
  if (faults.length) return lamp(count(faults.length, "fault"), "warn");
  return state === "ok" ? lamp("OK", "good") : lamp(capital(state), "idle");
}

/**
 * @param {string} label
 * @param {{name?: string}} params
 */
function selfTest(label, params) {
  const verdict = h("span", { class: "hint", role: "status" });
  const run = async () => {
    fill(verdict, "Testing…");
    const { faults } = await call("chip.test", params).finally(() => fill(verdict));
    fill(verdict, faults.length ? `${count(faults.length, "fault")} found` : "No faults found");
  };
  return guarded(div("cluster", verdict, button(label, run)));
}

/** @param {Chip} chip */
function simulator({ name }) {
  const buttons = Object.entries(SIM_FAULTS).map(([fault, label]) =>
    button(label, () => call("sim.fault", { name, fault })),
  );
  return guarded(div("field", span("hint", "Simulate"), div("cluster small", ...buttons)));
}

/**
 * @param {Chip} chip
 * @returns {Part<Chip>}
 */
function row(chip) {
  const address = chip.address === undefined ? "" : ` 0x${chip.address.toString(16)}`;
  const [current, state, troubles, figures] = [span("code"), span("state"), h("ul", { class: "troubles" }), div("")];
  const title = span("grow", span("name", chip.name), span("hint name", `${chip.model} · ${chip.device}${address}`));
  const test = div("field", selfTest("Test this chip", { name: chip.name }));
  const body = div(
    "chip-body",
    figures,
    test,
    info.value.simulated && simulator(chip),
    tuningFold(chip),
    registersFold(chip),
  );
  const details = h("details", {}, h("summary", { class: "row" }, title, current, state), body);
  const element = h("li", { class: "item chip", "aria-label": chip.name }, details, troubles);
  outlineOnHover(element, () => info.value.pixels.filter((led) => led.chip === chip.name));
  return {
    element,
    show() {
      const health = status.value.chips.find(({ name }) => name === chip.name);
      if (!health) return;
      const more = health.faults.length - LISTED_FAULTS;
      const lines = [
        health.reason && capital(health.reason),
        ...health.faults.slice(0, LISTED_FAULTS).map(faultText),
        more > 0 && `and ${more} more`,
      ];
      fill(current, `${health.current_ma.toFixed(health.current_ma < 10 ? 1 : 0)} mA`);
      fill(state, stateOf(health));
      fill(troubles, ...lines.map((line) => line && h("li", {}, line)));
      const counts = { Resets: String(health.resets), "Bus errors": String(health.errors) };
      fill(
        figures,
        facts({ Mode: `${chip.mode}, ${chip.bits}-bit`, "Dot limit": `${chip.max_current_ma} mA`, ...counts }),
      );
    },
  };
}

export function chipsCard() {
  const list = h("ul", { class: "items" });
  // A reload or a new connection may have changed any tuning, so the rows are made afresh.
  const showRows = keyed(list, ({ name }) => name, row);
  info.watch(() => showRows([]));
  watchAll([info, status], () => showRows(info.value.chips));
  return card("Chips", selfTest("Self-test", {}), list);
}
