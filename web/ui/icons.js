import { svg } from "./dom.js";

const STROKES = {
  power: "M12 3v9M7 6.3a8 8 0 1 0 10 0",
  up: "M6 15l6-6 6 6",
  down: "M6 9l6 6 6-6",
  close: "M6 6l12 12M18 6L6 18",
  plus: "M12 5v14M5 12h14",
  minus: "M5 12h14",
  play: "M8 5v14l11-7z",
  pause: "M9 5v14M15 5v14",
  stop: "M7 7h10v10H7z",
  edit: "M4 20l1-4L16 5l3 3L8 19zM14 7l3 3",
  trash: "M5 7h14M10 4h4M7 7l1 13h8l1-13",
  copy: "M9 9h11v11H9zM5 15H4V4h11v1",
  undo: "M8 5L4 9l4 4M4 9h10a5 5 0 0 1 0 10h-3",
  upload: "M12 16V4M7 9l5-5 5 5M4 16v4h16v-4",
  camera: "M3 7h12v10H3zM15 11l6-3v8l-6-3",
  film: "M4 5h16v14H4zM10 9v6l5-3z",
  theme: "M12 4a8 8 0 1 0 0 16 8 8 0 0 0 0-16v16M12 8l4-2M12 12l7-3.5M12 16l8-4",
};

/** @typedef {keyof typeof STROKES} IconName */

/** @param {IconName} name */
export const icon = (name) =>
  svg("svg", { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: STROKES[name] }));

/**
 * A picture on a small LED matrix.
 * @param {string} picture Rows between spaces, in which `#` is lit.
 */
export function dots(picture) {
  const rows = picture.split(" ");
  /** @param {string} mark */
  const path = (mark) => rows.flatMap((row, y) => [...row].map((cell, x) => (cell === mark ? `M${x} ${y}h0` : ""))).join("");
  return svg(
    "svg",
    { class: "dots", viewBox: `-.5 -.5 ${rows[0].length} ${rows.length}`, "aria-hidden": "true" },
    svg("path", { class: "unlit", d: path(".") }),
    svg("path", { d: path("#") }),
  );
}
