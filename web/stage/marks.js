// What is drawn over the LEDs: faults, chips that are offline, a zone, and the chosen LED.
import { Signal } from "../core/signal.js";
import { status } from "../core/store.js";
import { faultText } from "../core/words.js";
import { svg } from "../ui/dom.js";

/** @type {Signal<Led | null>} */
export const chosenLed = new Signal(/** @type {Led | null} */ (null));
/** @type {Signal<Led[]>} The LEDs of the zone or chip that the user is pointing at. */
export const outlined = new Signal(/** @type {Led[]} */ ([]));

/**
 * Outlines some LEDs while the mouse is over an element.
 * @param {HTMLElement} element
 * @param {() => Led[]} leds
 */
export function outlineOnHover(element, leds) {
  element.onpointerenter = ({ pointerType }) => pointerType === "mouse" && outlined.set(leds());
  element.onpointerleave = () => outlined.set([]);
}

/** @param {import("./geometry.js").Board} board */
export function marksOf({ spots }) {
  const chips = status.value?.chips ?? [];
  const offline = new Set(chips.filter(({ state }) => state === "offline").map(({ name }) => name));
  const faults = new Map(chips.flatMap((chip) => chip.faults).map((fault) => [fault.pixel, fault]));
  const members = new Set(outlined.value);
  return spots.flatMap(({ led, x, y }) => {
    const fault = faults.get(led.index);
    const cross = `M${x - 0.2} ${y - 0.2}l.4 .4m0 -.4l-.4 .4`;
    return [
      members.has(led) && svg("circle", { class: "member", cx: x, cy: y, r: 0.42 }),
      offline.has(led.chip) && svg("path", { class: "offline", d: `M${x - 0.22} ${y + 0.22}l.44 -.44` }),
      fault &&
        svg(
          "g",
          { class: "fault", "data-led": led.index },
          svg("title", {}, faultText(fault)),
          svg("circle", { cx: x, cy: y, r: 0.42 }),
          svg("path", { d: fault.kind === "open" ? cross : `M${x - 0.24} ${y}h.48` }),
        ),
      led === chosenLed.value &&
        svg("rect", { class: "chosen", x: x - 0.52, y: y - 0.52, width: 1.04, height: 1.04, rx: 0.26 }),
    ];
  });
}
