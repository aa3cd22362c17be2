// Lights the chosen LED, tells how it is wired and, in simulation, breaks it.
import { latest } from "../core/latest.js";
import { placeOf } from "../core/pixels.js";
import { call } from "../core/rpc.js";
import { watchAll } from "../core/signal.js";
import { info, output, readOnly, status } from "../core/store.js";
import { capital, faultText } from "../core/words.js";
import { chosenLed } from "../stage/marks.js";
import { attempt, button, iconButton } from "../ui/button.js";
import { card, facts, guarded, lamp } from "../ui/card.js";
import { div, fill, span } from "../ui/dom.js";
import { radioEditor } from "../ui/editors.js";

const NAME = "identify";
const TOP_PRIORITY = 1_000_000;
/** @type {Record<string, string>} */
const COLORS = { all: "#fff", red: "#f00", green: "#0f0", blue: "#00f" };

/**
 * @param {Led} led
 * @param {string} channel
 */
const light = (led, channel) =>
  call("layer.set", {
    name: NAME,
    effect: "solid",
    params: { color: COLORS[channel] },
    zone: [placeOf(info.value, led)],
    priority: TOP_PRIORITY,
    owned: true,
  });

/**
 * @param {string} fault
 * @param {string} channel With all, the LED's first sink.
 */
function inject(fault, channel) {
  const led = chosenLed.value;
  return (
    led &&
    call("sim.fault", {
      name: led.chip,
      fault,
      line: led.line,
      sink: led.sinks[channel] ?? Object.values(led.sinks)[0],
    })
  );
}

/** @param {Led} led */
function wiringOf({ chip, line, sinks }) {
  const named = Object.entries(sinks).map(([color, sink]) => [
    color === "mono" ? "Sink" : `${capital(color)} sink`,
    `CS${sink}`,
  ]);
  return facts({ Chip: chip, Line: `SW${line}`, ...Object.fromEntries(named) });
}

export function probeCard() {
  let channel = "all";
  let isLit = false;
  const lighter = latest(async (/** @type {Led | null} */ led) => {
    if (readOnly.value || (!led && !isLit)) return;
    isLit = led !== null;
    await attempt(element, () => (led ? light(led, channel) : call("layer.clear", { name: NAME })));
  });
  const channels = radioEditor(Object.keys(COLORS), (name) => [capital(name)])("Light", (chosen) => {
    channel = chosen;
    lighter.push(chosenLed.value);
  });
  channels.show(channel);
  const faults = [button("Open", () => inject("open", channel)), button("Short", () => inject("short", channel))];
  const simulate = info.value.simulated && div("cluster", span("hint", "Simulate"), ...faults);
  const [title, wiring, troubles] = [span(""), div(""), div("stack")];
  const close = iconButton("Stop lighting it", () => (chosenLed.set(null), lighter.push(null)), "close");
  const element = card(title, close, wiring, troubles, guarded(div("card-head", channels.element, simulate)));
  element.hidden = true;
  watchAll([chosenLed, status], () => {
    const led = chosenLed.value;
    element.hidden = !led;
    if (!led) return;
    const known = status.value.chips.flatMap((chip) => chip.faults).filter(({ pixel }) => pixel === led.index);
    fill(title, `LED ${led.index}`);
    fill(wiring, wiringOf(led));
    fill(
      troubles,
      ...known.map((fault) => lamp(faultText(fault), "bad")),
      !output.value.on && lamp("The power is off", "warn"),
    );
    channels.element.hidden = "mono" in led.sinks;
  });
  /** @param {Led} led */
  const use = (led) => {
    if (!(channel in led.sinks)) channels.show((channel = "all"));
    lighter.push(led);
    element.scrollIntoView({ block: "nearest" });
  };
  return { element, tool: { hint: "Pick an LED to light it", use }, leave: () => lighter.push(null) };
}
