// The layer stack, topmost first.
import { info, layers, status } from "../core/store.js";
import { button } from "../ui/button.js";
import { card, guarded } from "../ui/card.js";
import { div, h, keyed } from "../ui/dom.js";
import { addLayer } from "./add.js";
import { explainer } from "./explain.js";
import { layerRow } from "./row.js";

/** @returns {View} */
export function layersView() {
  const list = h("ol", { class: "items" });
  const showRows = keyed(list, ({ name }) => name, layerRow);
  const empty = h("p", { class: "empty" }, "There are no layers, so the LEDs are dark.");
  const stack = card("Layers", guarded(button("Add a layer", addLayer, "plus")), list, empty);
  const why = explainer();
  let isOpen = false;
  const refresh = () => {
    if (!isOpen) return;
    showRows(layers.value.toReversed());
    why.refresh();
  };
  // The status is the clock for the times that are left, and for the chosen LED's colour.
  for (const signal of [layers, info, status]) signal.watch(refresh);
  const use = () => why.refresh().then(() => why.element.scrollIntoView({ block: "nearest" }));
  return {
    panes: [div("pane under", why.element), div("pane beside", stack)],
    tool: { hint: "Pick an LED to explain it", use },
    enter() {
      isOpen = true;
      refresh();
    },
    leave: () => (isOpen = false),
  };
}
