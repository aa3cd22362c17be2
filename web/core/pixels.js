// Colours and frames.

/** @param {string} text */
export const fromBase64 = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));

/** @param {Uint8Array} bytes */
export const toBase64 = (bytes) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));

/** @param {number} light From 0 to 1. */
export const srgbOf = (light) =>
  Math.round(255 * (light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055));

/** @param {string} hex `#rrggbb` or `#rrrrggggbbbb`, as the daemon gives colours. */
export const rgbOf = (hex) => [0, 1, 2].map((i) => parseInt(hex.substr(1 + (i * (hex.length - 1)) / 3, 2), 16));

/** @param {number[]} rgb */
export const hexOf = (rgb) => `#${rgb.map((value) => Math.round(value).toString(16).padStart(2, "0")).join("")}`;

/** @param {string} hex */
export const cssColor = (hex) => hexOf(rgbOf(hex));

/**
 * An LED's place in frames and zones, which count over the whole picture where gateways share one.
 * @param {Info} info
 * @param {Led} led
 */
export const placeOf = ({ width, canvas }, { index }) =>
  (canvas.y + Math.floor(index / width)) * canvas.width + canvas.x + (index % width);

/**
 * A transparent `rgba8` frame of the whole picture.
 * @param {Info} info
 */
export const blankFrame = ({ canvas }) => new Uint8Array(4 * canvas.width * canvas.height);

/**
 * The LEDs of a named zone, or all of them.
 * @param {Info} info
 * @param {string} name
 */
export function ledsOf({ zones, pixels }, name) {
  const members = new Set(zones.find((zone) => zone.name === name)?.pixels);
  return members.size ? pixels.filter(({ index }) => members.has(index)) : pixels;
}
