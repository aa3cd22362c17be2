// The lighting protocols: who is sending, how fast, and why packets were dropped.
import { status } from "../core/store.js";
import { count, duration } from "../core/words.js";
import { card, lamp } from "../ui/card.js";
import { div, fill, h, span } from "../ui/dom.js";

/** @type {Record<string, string | undefined>} */
const PROTOCOLS = { ddp: "DDP", sacn: "sACN", artnet: "Art-Net", opc: "Open Pixel Control" };

/** @param {Traffic} traffic */
const ratesOf = ({ fps, packets_per_s }) => `${Math.round(fps)} fps · ${Math.round(packets_per_s)} packets/s`;

/** @param {Traffic} traffic */
function dropsOf({ dropped }) {
  const reasons = Object.entries(dropped).map(
    ([reason, number]) => `${number.toLocaleString("en")} ${reason.replaceAll("_", " ")}`,
  );
  return reasons.length > 0 && `Dropped: ${reasons.join(", ")}`;
}

/** @param {Sender} sender */
function senderRow(sender) {
  const { name, address, priority, active } = sender;
  const about = [name && address, priority !== undefined && `priority ${priority}`, dropsOf(sender)]
    .filter(Boolean)
    .join(" · ");
  const words = div("grow", span("name", name || address), span("hint", about));
  return h("li", { class: "row sender" }, words, span("code", active ? ratesOf(sender) : "silent"));
}

/** @param {Input} input */
function inputRow(input) {
  const { protocol, listen, universe, universe_count, sources, last_drop: drop } = input;
  const universes =
    universe_count > 1 ? `universes ${universe} to ${Number(universe) + universe_count - 1}` : `universe ${universe}`;
  const about = [listen, universe !== undefined && universes, count(input.packets, "packet")]
    .filter(Boolean)
    .join(" · ");
  const title = div("grow", span("name", PROTOCOLS[protocol] ?? protocol), span("hint", about));
  return h(
    "li",
    { class: "item" },
    div("row", title, input.active ? lamp("Receiving", "good") : lamp("Waiting", "idle")),
    sources.length > 0 && h("ul", { class: "stack" }, ...sources.map(senderRow)),
    drop &&
      h(
        "p",
        { class: "note warn" },
        `${dropsOf(input)}. The last, from ${drop.address} ${duration(drop.age_ms)} ago: ${drop.message}.`,
      ),
  );
}

export function inputsCard() {
  const list = h("ul", { class: "items" });
  status.watch(({ inputs = [] }) => fill(list, ...inputs.map(inputRow)));
  const empty = h(
    "p",
    { class: "empty" },
    "DDP, sACN, Art-Net and OPC are off until the configuration names them under “inputs”.",
  );
  return card("Inputs", null, list, empty);
}
