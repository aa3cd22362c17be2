// The live matrix.
import { info, status } from "../core/store.js";
import { div, fill, h, svg } from "../ui/dom.js";
import { layOut } from "./geometry.js";
import { legend } from "./legend.js";
import { lights } from "./lights.js";
import { chosenLed, marksOf, outlined } from "./marks.js";
import { shown } from "./preview.js";
import { followKeys, followPointer, tool } from "./touch.js";

function matrix() {
  const element = div("board");
  const marks = svg("svg", { "aria-hidden": "true" });
  let board = layOut(info.value.pixels);
  /** @type {ReturnType<typeof lights>} */
  let painter;
  let widthPx = 0;
  let request = 0;
  const draw = () => {
    request = 0;
    const size = 3 * info.value.width * info.value.height;
    if (widthPx) painter.draw(shown.value?.length === size ? shown.value : new Uint8Array(size), widthPx);
  };
  const redraw = () => (request ||= requestAnimationFrame(draw));

  info.watch(({ pixels }) => {
    board = layOut(pixels);
    painter = lights(board);
    chosenLed.set(null);
    marks.setAttribute("viewBox", `0 0 ${board.width} ${board.height}`);
    element.style.setProperty("--columns", String(board.width));
    element.style.setProperty("--rows", String(board.height));
    element.replaceChildren(...painter.elements, marks);
    redraw();
  });
  shown.watch(redraw);
  new ResizeObserver(([{ contentRect }]) => {
    widthPx = Math.round(contentRect.width * Math.min(devicePixelRatio, 2));
    redraw();
  }).observe(element);
  for (const signal of [status, chosenLed, outlined]) signal.watch(() => fill(marks, ...marksOf(board)));

  tool.watch((inUse) => {
    element.role = inUse ? "application" : "img";
    element.ariaLabel = inUse ? "LED matrix. The arrow keys choose an LED, and Enter acts on it" : "LED matrix, live";
    element.dataset.tool = inUse ? (inUse.drags ? "drag" : "pick") : "";
    if (inUse) element.tabIndex = 0;
    else element.removeAttribute("tabindex");
  });
  followPointer(element, () => board);
  followKeys(element, () => board);
  return element;
}

export function stage() {
  const spoken = h("span", { class: "unseen", role: "status" });
  chosenLed.watch((led) => fill(spoken, led && `LED ${led.index}`));
  return h("section", { class: "stage", "aria-label": "Live matrix" }, matrix(), legend(), spoken);
}
