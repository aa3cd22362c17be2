import { readOnly } from "../core/store.js";
import { div } from "../ui/dom.js";
import { imagesCard } from "./images.js";
import { paintCard } from "./paint.js";
import { videoCard } from "./video.js";

/** @returns {View} */
export function createView() {
  const paint = paintCard();
  return {
    panes: [div("pane under", paint.element), div("pane beside", imagesCard(), videoCard())],
    get tool() {
      return readOnly.value ? undefined : paint.tool;
    },
  };
}
