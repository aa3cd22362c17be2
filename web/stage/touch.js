// Lets a finger, a mouse or the keyboard use the current tool on the LEDs.
import { Signal } from "../core/signal.js";
import { neighbour, spotAt } from "./geometry.js";
import { chosenLed } from "./marks.js";

/** @type {Signal<Tool | null>} */
export const tool = new Signal(/** @type {Tool | null} */ (null));

/** @type {Record<string, [number, number] | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * @param {HTMLElement} element
 * @param {() => import("./geometry.js").Board} board
 */
export function followPointer(element, board) {
  /** @type {number[] | null} */
  let last = null;
  let isFirst = true;
  /** @param {PointerEvent} event */
  const pointOf = ({ clientX, clientY }) => {
    const { left, top, width } = element.getBoundingClientRect();
    return [clientX - left, clientY - top].map((offset) => (offset * board().width) / width);
  };
  /** @param {number[]} point A quick stroke comes as few points, so the way between them is filled in. */
  const strokeTo = ([x, y]) => {
    const [fromX, fromY] = last ?? [x, y];
    const steps = Math.ceil(3 * Math.hypot(x - fromX, y - fromY)) || 1;
    for (let step = 1; step <= steps; step++) {
      const spot = spotAt(board(), fromX + ((x - fromX) * step) / steps, fromY + ((y - fromY) * step) / steps);
      if (!spot) continue;
      chosenLed.set(tool.value?.drags ? null : spot.led);
      tool.value?.use(spot.led, isFirst);
      isFirst = false;
    }
    last = tool.value?.drags ? [x, y] : null;
  };
  element.onpointerdown = (event) => {
    if (!tool.value || event.button !== 0 || !event.isPrimary) return;
    element.setPointerCapture(event.pointerId);
    isFirst = true;
    strokeTo(pointOf(event));
  };
  element.onpointermove = (event) => last && event.isPrimary && strokeTo(pointOf(event));
  element.onlostpointercapture = () => (last = null);
}

/**
 * The arrows move from LED to LED. A tool that drags waits for Enter or Space, or acts while Shift is held.
 * @param {HTMLElement} element
 * @param {() => import("./geometry.js").Board} board
 */
export function followKeys(element, board) {
  element.onkeydown = (event) => {
    const arrow = ARROWS[event.key];
    if (!tool.value || (!arrow && event.key !== "Enter" && event.key !== " ")) return;
    event.preventDefault();
    const from = board().spots.find(({ led }) => led === chosenLed.value);
    const { led } = (from && arrow && neighbour(board(), from, ...arrow)) ?? from ?? board().spots[0];
    chosenLed.set(led);
    if (!arrow || !tool.value.drags || event.shiftKey) tool.value.use(led, true);
  };
}
