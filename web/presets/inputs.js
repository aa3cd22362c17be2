// Inputs that the forms of playlists and of the schedule share.
import { h } from "../ui/dom.js";

/**
 * @param {number} timeMs
 * @param {string} [label]
 */
export const secondsInput = (timeMs, label) =>
  h("input", { type: "number", min: 0, step: "any", required: true, value: timeMs / 1000, "aria-label": label });

/** @param {HTMLInputElement} input */
export const millisecondsOf = (input) => Math.round(input.valueAsNumber * 1000);
